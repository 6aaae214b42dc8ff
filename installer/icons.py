"""The icon in each system's format, drawn from its SVG. Run as a module, it redraws the window's PNG."""

import struct

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader, QImageWriter

from installer.bootstrap import ROOT

SVG = ROOT / "resources" / "icons" / "waveyield.svg"
SIZES = (16, 24, 32, 48, 64, 128, 256)
_APPLE_TYPES = {128: b"ic07", 256: b"ic08", 512: b"ic09", 1024: b"ic10"}


def png(size: int) -> bytes:
    reader = QImageReader(str(SVG))
    reader.setScaledSize(QSize(size, size))
    buffer = QBuffer()
    if not QImageWriter(buffer, b"png").write(reader.read()):
        raise RuntimeError(f"Could not draw {SVG}: {reader.errorString()}")
    return bytes(buffer.data().data())


def ico() -> bytes:
    images = [png(size) for size in SIZES]
    header = struct.pack("<3H", 0, 1, len(SIZES))
    offset = len(header) + 16 * len(SIZES)
    for size, image in zip(SIZES, images, strict=True):
        header += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return header + b"".join(images)


def icns() -> bytes:
    return _chunk(b"icns", b"".join(_chunk(kind, png(size)) for size, kind in _APPLE_TYPES.items()))


def _chunk(kind: bytes, content: bytes) -> bytes:
    return kind + struct.pack(">I", 8 + len(content)) + content


if __name__ == "__main__":
    SVG.with_suffix(".png").write_bytes(png(256))
