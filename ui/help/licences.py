"""The licences of the software that WaveYield is built from."""

import json
import platform
import re
import sys
import sysconfig
import tomllib
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import resources

# Written when the program is frozen, since that leaves the packages' own records behind.
FROZEN_LIST = "licences/third-party.json"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


class Licence(NamedTuple):
    name: str
    version: str
    text: str


def third_party_licences() -> list[Licence]:
    frozen = resources.FOLDER / FROZEN_LIST
    if frozen.is_file():
        return [Licence(*entry) for entry in json.loads(frozen.read_text(encoding="utf-8"))]
    packages = sorted(_with_dependencies(_requirements()), key=lambda package: package.name.lower())
    others = [package for package in packages if not package.name.lower().startswith(("pyside", "shiboken"))]
    return [_qt(), _python(), *map(package_licence, others)]


def package_licence(package: metadata.Distribution) -> Licence:
    """The licence files that a package installs, which also cover the libraries inside its wheel."""
    fields = package.metadata
    stated = fields.get_all("License-Expression") or fields.get_all("License") or []
    texts = [
        Path(str(file.locate())).read_text(encoding="utf-8", errors="replace")
        for file in package.files or ()
        if _LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyc", ".pyi")
    ]
    return Licence(package.name, package.version, "\n\n".join(dict.fromkeys(texts or stated)))


def _qt() -> Licence:
    """Qt's wheels carry no licence text, so ours is used."""
    folder = resources.FOLDER / "licences"
    texts = [(folder / f"{name}.txt").read_text(encoding="utf-8") for name in ("Qt", "LGPL-3.0", "GPL-3.0")]
    return Licence("Qt and PySide6", metadata.version("PySide6_Essentials"), "\n\n".join(texts))


def _python() -> Licence:
    places = [Path(folder) / "LICENSE.txt" for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    texts = (place.read_text(encoding="utf-8", errors="replace") for place in places if place.is_file())
    return Licence("Python", platform.python_version(), next(texts, "Python Software Foundation License 2"))


def _requirements() -> list[str]:
    project = resources.FOLDER.parent / "pyproject.toml"
    if (project.parent / "main.py").is_file() and project.is_file():
        return tomllib.loads(project.read_text(encoding="utf-8"))["project"]["dependencies"]
    return metadata.requires("waveyield") or []


def _with_dependencies(requirements: Iterable[str]) -> list[metadata.Distribution]:
    found: dict[str, metadata.Distribution] = {}
    waiting = list(requirements)
    while waiting:
        requirement = waiting.pop()
        if re.search(r";.*\bextra\b", requirement):
            continue
        try:
            package = metadata.distribution(re.split(r"[^\w.-]", requirement)[0])
        except metadata.PackageNotFoundError:
            continue  # needed only on another system
        if package.name not in found:
            found[package.name] = package
            waiting += package.requires or []
    return list(found.values())
