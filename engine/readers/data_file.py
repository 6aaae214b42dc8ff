"""A file to read, whether it is plain, gzipped or a member of a zip."""

import gzip
import hashlib
import io
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from engine.errors import InputError
from engine.files import explain
from engine.progress import Progress, silent
from engine.readers import limits
from engine.readers.decoding import decode, detect_encoding

_HEAD_BYTES = 2**19
_BLOCK_BYTES = 2**21
_DEEPEST_NESTING = 3
_OTHER_ARCHIVES = {b"7z\xbc\xaf": "7-Zip", b"Rar!": "RAR", b"BZh9": "bzip2", b"\xfd7zX": "xz"}

Opener = Callable[[], AbstractContextManager[Any]]


@dataclass(frozen=True, eq=False)
class DataFile:
    name: str  # for messages
    size: int  # unpacked bytes; an estimate for a large gzip file
    opener: Opener
    path: Path | None = None  # None if it is packed
    member: str = ""  # its name inside a zip

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The unpacked bytes. A failure to read or unpack them becomes an `InputError`."""
        try:
            with self.opener() as stream:
                yield stream
        except (EOFError, zlib.error, zipfile.BadZipFile, gzip.BadGzipFile) as error:
            raise InputError(f"{self.name} is cut short or damaged. Download or copy it again.") from error
        except OSError as error:
            raise InputError(f"Could not read {self.name}: {explain(error)}.") from error

    @cached_property
    def head(self) -> bytes:
        """The first half megabyte."""
        with self.open() as stream:
            return stream.read(_HEAD_BYTES)

    @cached_property
    def head_lines(self) -> list[str]:
        """The whole lines of `head`, decoded."""
        lines = decode(self.head).split("\n")
        return lines[:-1] if len(self.head) == _HEAD_BYTES or not lines[-1] else lines

    def text_blocks(self, progress: Progress = silent) -> Iterator[str]:
        """All the text, some megabytes of whole lines at a time. Only the last may lack its line feed."""
        with self.open() as stream:
            text = io.TextIOWrapper(stream, detect_encoding(self.head), errors="replace")
            done = 0
            while block := text.read(_BLOCK_BYTES):
                rest = text.readline(limits.MOST_LINE_BYTES)
                if len(rest) == limits.MOST_LINE_BYTES:
                    raise InputError(
                        f"{self.name} has a line longer than the limit of 1 MB: it is not a table."
                    )
                done += len(block) + len(rest)
                self._report(done, progress)
                yield block + rest

    @contextmanager
    def on_disk(self, progress: Progress = silent) -> Iterator[Path]:
        """A path that holds the unpacked bytes, for libraries that seek."""
        if self.path is not None:
            yield self.path
            return
        with tempfile.TemporaryDirectory(prefix="waveyield-", ignore_cleanup_errors=True) as folder:
            path = Path(folder) / "unpacked"
            with self.open() as stream, path.open("wb") as copy:
                while block := stream.read(_BLOCK_BYTES):
                    copy.write(block)
                    self._report(copy.tell(), progress)
            yield path

    def _report(self, done: int, progress: Progress) -> None:
        if self.path is None:
            limits.check_unpacked(self.name, done)
        progress(min(done / max(self.size, 1), 1.0), f"Reading {self.name}")


def plain_file(path: Path) -> DataFile:
    try:
        size = path.stat().st_size
    except OSError as error:
        raise InputError(f"Could not read {path}: {explain(error)}.") from error
    if not path.is_file():
        raise InputError(f"Could not read {path}: it is a folder or a device, not a file.")
    return DataFile(path.name, size, partial(path.open, "rb"), path)


def unpack(file: DataFile, depth: int = 0) -> list[DataFile]:
    """The file itself, or what it holds if it is a gzip file or a zip. A workbook stays whole."""
    for magic, kind in _OTHER_ARCHIVES.items():
        if file.head.startswith(magic):
            raise InputError(
                f"{file.name} is a {kind} archive. Unpack it first: only .gz and .zip are opened."
            )
    if file.head.startswith(b"\x1f\x8b"):
        inner = [_gunzipped(file)]
    elif file.head.startswith((b"PK\x03\x04", b"PK\x05\x06")) and not is_workbook(file):
        inner = _members(file)
    else:
        return [file]
    if depth == _DEEPEST_NESTING:
        raise InputError(f"{file.name} is an archive within archives. Unpack it first.")
    found: list[DataFile] = []
    for packed in inner:
        found += unpack(packed, depth + 1)
        _check_contents(file.name, [member.size for member in found])
        vars(packed).pop("head", None)  # a thousand heads would fill the memory
    return found


def is_workbook(file: DataFile) -> bool:
    return file.head.startswith(b"PK\x03\x04") and any(
        entry.filename.startswith("xl/workbook.") for entry in _entries(file)
    )


def checksum(file: DataFile, progress: Progress = silent) -> str:
    digest, done = hashlib.sha256(), 0
    with file.open() as stream:
        while block := stream.read(4 * _BLOCK_BYTES):
            digest.update(block)
            done += len(block)
            progress(done / max(file.size, done), f"Reading {file.name}")
    return digest.hexdigest()


def _check_contents(name: str, sizes: list[int]) -> None:
    limits.check_unpacked(name, sum(sizes))
    if len(sizes) > limits.MOST_MEMBERS:
        raise InputError(
            f"{name} holds more than the limit of {limits.MOST_MEMBERS:,} files. Unpack those you need."
        )


def _entries(file: DataFile) -> list[zipfile.ZipInfo]:
    with file.open() as stream:
        try:
            entries = zipfile.ZipFile(stream).infolist()
        except (NotImplementedError, ValueError) as error:
            raise zipfile.BadZipFile from error
    _check_contents(file.name, [entry.file_size for entry in entries])
    return entries


def _members(file: DataFile) -> list[DataFile]:
    @contextmanager
    def opener(entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
        with file.open() as stream, zipfile.ZipFile(stream) as archive:
            try:
                member = archive.open(entry)
            except (RuntimeError, ValueError) as error:
                raise InputError(
                    f"{file.name} has a password or an unusual compression. Unpack it first."
                ) from error
            with member:
                yield member

    members = []
    for entry in sorted(_entries(file), key=lambda entry: entry.filename):
        name = PurePosixPath(entry.filename.replace("\\", "/")).name
        if entry.file_size and not name.startswith((".", "~$")) and "__MACOSX" not in entry.filename:
            label = f"{name} in {file.name}"
            members.append(DataFile(label, entry.file_size, partial(opener, entry), member=entry.filename))
    if not members:
        raise InputError(f"{file.name} is an empty archive.")
    return members


def _gunzipped(file: DataFile) -> DataFile:
    @contextmanager
    def opener() -> Iterator[gzip.GzipFile]:
        with file.open() as stream, gzip.GzipFile(fileobj=stream) as unpacked:
            yield unpacked

    # The size that gzip records wraps at 4 GB, so go by how well the start was packed.
    with file.open() as stream, gzip.GzipFile(fileobj=stream) as unpacked:
        size = len(unpacked.read(8 * _BLOCK_BYTES))
        if size == 8 * _BLOCK_BYTES:
            size = size * file.size // stream.tell()
    limits.check_unpacked(file.name, size)
    return DataFile(file.name, size, opener, member=file.member)
