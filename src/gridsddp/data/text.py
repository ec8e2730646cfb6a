"""Text files, in whichever encoding and with whichever line ends they were saved."""

import codecs
import re
from pathlib import Path

from gridsddp.errors import InputError

MAX_FILE_BYTES = 100_000_000

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Without a mark, wide encodings show by which bytes of every four are mostly zero.
ZERO_PATTERNS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19]")


def read_text(path: Path, max_bytes: int = MAX_FILE_BYTES) -> str:
    """Return a file's text, with `\\n` ending its lines."""
    return decode(read_bytes(path, max_bytes), str(path))


def read_bytes(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    """Return a file's content, unless it is larger than `max_bytes`."""
    too_large = InputError(f"{path}: the file is larger than the limit of {max_bytes / 1e6:g} MB")
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, but a file is needed")
        if path.stat().st_size > max_bytes:
            raise too_large
        with path.open("rb") as file:
            content = file.read(max_bytes + 1)  # a pipe states no size
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from error
    if len(content) > max_bytes:
        raise too_large
    return content


def decode(content: bytes, name: str) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, or failing those the Western Windows code page."""
    encoding = _unicode_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(
                f"{name}: not a text file, or {encoding.upper()} text that is damaged "
                f"at byte {error.start}"
            ) from error
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if CONTROL_CHARACTERS.search(text):
        raise InputError(f"{name}: not a text file: it holds binary data")
    text = text.replace("\ufeff", "").rstrip("\x1a")  # DOS ends a file with Ctrl-Z
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    lanes = [content[start:4096:4] for start in range(4)]
    first, second, third, fourth = (2 * lane.count(0) > len(lane) for lane in lanes)
    return ZERO_PATTERNS.get((first, second, third, fourth), "utf-8")
