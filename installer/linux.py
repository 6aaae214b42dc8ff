"""Wrap the frozen folder as a .deb and a portable .tar.gz."""

import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from engine.version import VERSION
from installer import icons, notices
from installer.bootstrap import (
    ROOT,
    WINDOW_LIBRARIES,
    install_system_packages,
    missing_libraries,
    require_programs,
)
from installer.contents import HOST_LIBRARIES, elf_headers, linked_libraries
from installer.freeze import DIST

_GLIBC = re.compile(r"ld-linux|lib(c|m|dl|rt|util|pthread|resolv)\.so")


def require_tools() -> None:
    require_programs({"objdump": "binutils"})
    # Some of these are copied into the program, so they must be here even if there is no display.
    libraries = dict(WINDOW_LIBRARIES)
    if sys.base_prefix == "/usr":  # Debian's own Python keeps its shared library in another package
        python = f"libpython3.{sys.version_info.minor}"
        libraries[f"{python}.so.1.0"] = python
    install_system_packages(missing_libraries(libraries))


def wrap(work: Path) -> list[Path]:
    DIST.mkdir(exist_ok=True)
    program = work / "WaveYield"
    depends = dependencies(program)
    _open_to_all(program)
    archive = _archive(program)
    if not shutil.which("dpkg-deb"):
        print("There is no dpkg-deb here, so no .deb is made.")
        return [archive]
    return [archive, _package(program, work / "deb", depends)]


def dependencies(program: Path) -> list[str]:
    """The Debian packages of every library that the program links to and does not carry."""
    files = [file for file in program.rglob("*") if file.is_file()]
    linked = [file for file in files if ".so" in file.suffixes or file.name == "waveyield"]
    needed = {name for file in linked for name in linked_libraries(file)} - {file.name for file in files}
    needed = {name for name in needed if not _GLIBC.match(name)}
    if unknown := needed - HOST_LIBRARIES.keys():
        raise SystemExit(f"Neither carried nor among HOST_LIBRARIES: {', '.join(sorted(unknown))}")
    glibc = max(int(minor) for file in linked for minor in re.findall(r"GLIBC_2\.(\d+)", elf_headers(file)))
    return [f"libc6 (>= 2.{glibc})", *sorted({HOST_LIBRARIES[name] for name in needed})]


def _archive(program: Path) -> Path:
    path = DIST / f"WaveYield-{VERSION}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        archive.add(program, f"WaveYield-{VERSION}", filter=_without_owner)
    return path


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = "root"
    return member


def _package(program: Path, tree: Path, depends: list[str]) -> Path:
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(program, tree / "opt/waveyield", symlinks=True, copy_function=os.link)
    for place, content in _desktop_files(program).items():
        _write(tree / "usr/share" / place, content)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/waveyield").symlink_to("/opt/waveyield/waveyield")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = (ROOT / "installer/debian/control").read_text(encoding="utf-8")
    size_kb = sum(file.lstat().st_size for file in tree.rglob("*")) // 1024
    fields = {"version": VERSION, "architecture": architecture, "size_kb": size_kb}
    _write(tree / "DEBIAN/control", control.format(depends=", ".join(depends), **fields).encode())
    _open_to_all(tree)
    path = DIST / f"waveyield_{VERSION}_{architecture}.deb"
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zzstd", "-z12", "--build", tree, path], check=True)
    return path


def _desktop_files(program: Path) -> dict[str, bytes]:
    """Debian's own triggers refresh the menus, icons and file types when these come and go."""
    debian = ROOT / "installer/debian"
    return {
        "applications/waveyield.desktop": (debian / "waveyield.desktop").read_bytes(),
        "mime/packages/waveyield.xml": (debian / "waveyield.xml").read_bytes(),
        "doc/waveyield/copyright": b"\n".join((program / name).read_bytes() for name in notices.TEXTS),
        "icons/hicolor/scalable/apps/waveyield.svg": icons.SVG.read_bytes(),
        **{f"icons/hicolor/{size}x{size}/apps/waveyield.png": icons.png(size) for size in icons.SIZES},
    }


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def _open_to_all(folder: Path) -> None:
    """Whatever the builder's umask, every user can read the files and only their owner can change them."""
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", folder], check=True)
