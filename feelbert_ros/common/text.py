"""Text from users: files as editors save them, and names as people mistype them."""

from __future__ import annotations

import codecs
import difflib
import os
import re
from collections.abc import Iterable
from pathlib import Path

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")
_MOST_LISTED = 12


def read_text(path: str | os.PathLike[str], size_limit: int) -> str:
    """The text of a file of at most `size_limit` bytes, whatever its encoding and line ends."""
    file = Path(path).expanduser()
    if not file.exists():
        raise FileNotFoundError(f"{path}: no such file")
    if file.is_dir():
        raise ValueError(f"{path} is a folder, not a file")
    with file.open("rb") as stream:
        data = stream.read(size_limit + 1)
    if len(data) > size_limit:
        raise ValueError(f"{path} is larger than the limit of {size_limit / 2**20:g} MiB")
    try:
        text = _decode(data)
    except UnicodeError as error:
        raise ValueError(f"{path} is not a text file, or is cut short") from error
    if "\0" in text:
        raise ValueError(f"{path} is not a text file")
    return tidy(text)


def tidy(text: str) -> str:
    """`text` with Unix line ends and plain spaces, and without the marks that editors add."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")
    return text.replace("\N{BYTE ORDER MARK}", "").rstrip("\x1a")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    declared = _DECLARED_ENCODING.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass
    # Some legacy code page. They all agree on ASCII, which is what keys and numbers are made of.
    return data.decode("cp1252", errors="replace")


def suggest(wrong: str, valid: Iterable[str]) -> str:
    """The end of an error message: the valid name nearest to `wrong`, or else the valid names."""
    names = {name.lower(): name for name in valid}
    nearest = difflib.get_close_matches(wrong.lower(), names, n=1, cutoff=0.6)
    nearest = nearest or [name for name in names if len(wrong) > 2 and wrong.lower() in name]
    if nearest:
        return f"did you mean '{names[nearest[0]]}'?"
    return f"choose from {listed(names.values())}"


def listed(names: Iterable[str]) -> str:
    """Names for a message, quoted, and cut short where there are many."""
    quoted = [f"'{name}'" for name in names]
    rest = len(quoted) - _MOST_LISTED
    return ", ".join(quoted[:_MOST_LISTED]) + (f" and {rest} more" if rest > 0 else "")
