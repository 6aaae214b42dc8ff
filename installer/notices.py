"""The licences that travel with the frozen program."""

import json
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from installer.bootstrap import ROOT
from installer.contents import Entry
from ui.help.licences import FROZEN_LIST, Licence, package_licence, third_party_licences

TEXTS = ("LICENSE.txt", "THIRD-PARTY-LICENCES.txt")


def write_list(scratch: Path, binaries: Iterable[Entry]) -> Entry:
    """The list that Help ▸ About shows, as an entry for the bundle."""
    launcher = package_licence(metadata.distribution("pyinstaller"))
    licences = [*third_party_licences(), launcher, *_system_licences(binaries)]
    path = scratch / Path(FROZEN_LIST).name
    path.write_text(json.dumps(licences), encoding="utf-8")
    return str(Path("resources") / FROZEN_LIST), str(path), "DATA"


def write_texts(scratch: Path, folder: Path) -> None:
    """The same list, and our own licence, as plain files."""
    licences = json.loads((scratch / Path(FROZEN_LIST).name).read_text(encoding="utf-8"))
    parts = (f"{'=' * 79}\n{name} {version}\n{'=' * 79}\n\n{text}\n\n" for name, version, text in licences)
    shutil.copyfile(ROOT / "LICENSE", folder / TEXTS[0])
    (folder / TEXTS[1]).write_text("".join(parts), encoding="utf-8")


def _system_licences(binaries: Iterable[Entry]) -> Iterator[Licence]:
    """The copyright files of the Debian packages that libraries were copied from."""
    if not shutil.which("dpkg-query"):
        return
    # dpkg may know a file in /usr/lib by its name in /lib, or the reverse.
    system = (
        source.removeprefix("/usr") for _, source, _ in binaries if source.startswith(("/lib", "/usr/lib"))
    )
    owners = _dpkg_query("--search", *(f"*{source}" for source in system)).splitlines()
    for package in sorted({line.partition(":")[0] for line in owners}):
        notice = Path("/usr/share/doc") / package / "copyright"
        if notice.is_file():
            version = _dpkg_query("--show", "--showformat=${Version}\n", package).partition("\n")[0]
            yield Licence(package, version, notice.read_text(encoding="utf-8", errors="replace"))


def _dpkg_query(*words: str) -> str:
    return subprocess.run(["dpkg-query", *words], capture_output=True, text=True).stdout
