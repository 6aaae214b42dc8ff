"""What is learnt from an HDF5 file's bytes before the HDF5 library is given it."""

import struct
from typing import BinaryIO

HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"
QUICK_REACH = 16 << 20  # of a file that may be far too large to search whole

_HEAP_MARK = b"GCOL\x01\0\0\0"
_BLOCK_BYTES = 4 << 20


def check_heaps(stream: BinaryIO, reach: int) -> None:
    """Raises ValueError if a heap that starts in the first `reach` bytes is damaged.

    HDF5 loops for ever on a global heap with an empty object, such as a run of zeros leaves.
    """
    for start in range(0, reach, _BLOCK_BYTES):
        stream.seek(start)
        block = stream.read(_BLOCK_BYTES + len(_HEAP_MARK) - 1)
        found = -1
        while (found := block.find(_HEAP_MARK, found + 1)) >= 0:
            _walk(stream, start + found)


def _walk(stream: BinaryIO, start: int) -> None:
    stream.seek(start + len(_HEAP_MARK))
    at, end = start + 16, start + int.from_bytes(stream.read(8), "little")
    while at + 16 <= end:
        stream.seek(at)
        number, size = struct.unpack("<H6xQ", stream.read(16).ljust(16, b"\0"))
        step = 16 + -(-size // 8) * 8 if number else size
        at += step
        if not step or at > end:
            raise ValueError("its store of names is unreadable")
