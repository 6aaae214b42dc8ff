"""Bytes to text, whichever way Windows or a spreadsheet saved them."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_LINE_END = re.compile(r"\r*\n|\r")


def detect_encoding(head: bytes) -> str:
    """The encoding of a file that starts with `head`: by its mark, else UTF-16, UTF-8 or cp1252."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:2000:2], head[1:2000:2]
    if odd.count(0) > 0.7 * len(odd) and even.count(0) < 0.1 * len(even):
        return "utf-16-le"
    if even.count(0) > 0.7 * len(even) and odd.count(0) < 0.1 * len(odd):
        return "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(data: bytes) -> str:
    """Text without a byte-order mark, and with every line ending in a line feed alone."""
    text = data.decode(detect_encoding(data), errors="replace")
    return _LINE_END.sub("\n", text).replace("\ufeff", "").rstrip("\x1a\x00")


def looks_binary(text: str) -> bool:
    start = text[:4000]
    return len(_CONTROL.findall(start)) > 0.02 * len(start)
