"""Writing files without harming what is there, under names that stay inside their folder."""

import errno
import os
import re
import shutil
import sys
import unicodedata
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.errors import InputError

_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_STEM_BYTES = 80


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only once it is whole and on disk."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{safe_name(target.stem)}.{uuid.uuid4().hex[:8]}.part")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if target.is_file():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise InputError(
            f"Could not write {path}: {explain(error)}. No existing file was changed."
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Could not make the folder {folder}: {explain(error)}.") from error


def explain(error: OSError) -> str:
    """The cause of a failed read or write, in the user's words."""
    causes: dict[int | None, str] = {
        errno.ENOSPC: "the disk is full",
        errno.EACCES: "it is read-only, not yours, or open in another program",
        errno.EPERM: "it is read-only, not yours, or open in another program",
        errno.EROFS: "the disk is read-only",
        errno.ENOENT: "no such file or folder",
        errno.EISDIR: "that is a folder",
        errno.EEXIST: "a file has that name",
    }
    return causes.get(error.errno) or (os.strerror(error.errno).lower() if error.errno else str(error))


def safe_name(text: str) -> str:
    """A file stem for a user's text that is legal on every system and names no other folder."""
    stem = re.sub(r"[^\w .,()+=&'-]", "_", unicodedata.normalize("NFC", text))
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(" .")
    return f"_{stem}" if _WINDOWS_DEVICE.match(stem) else stem or "unnamed"


def unique_name(wanted: str, taken: Iterable[str]) -> str:
    """`wanted`, numbered if need be. Case is ignored, as Windows and macOS ignore it in file names."""
    used = {name.casefold() for name in taken}
    name, number = wanted, 1
    while name.casefold() in used:
        number += 1
        name = f"{wanted} ({number})"
    return name


def user_folder() -> Path:
    """Where preferences, the personal library, recovery files and the log live."""
    if chosen := os.environ.get("WAVEYIELD_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home()) / "WaveYield"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "WaveYield"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "waveyield"
