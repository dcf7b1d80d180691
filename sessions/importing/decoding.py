"""From bytes to text."""

import codecs
import re

from sessions.importing.job import Job, quoted
from sessions.importing.reading import ReadError

_MARKS = (
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF32_LE, "UTF-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_NOT_TEXT = (
    (b"\x1f\x8b", "a gzip archive; unpack it first"),
    (b"\xfd7zXZ", "an xz archive; unpack it first"),
    (b"7z\xbc\xaf", "a 7z archive; unpack it first"),
    (b"%PDF-", "a PDF document; export the table as CSV"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"SQLite format", "a database; export the table as CSV"),
)
_SAMPLE = 1_000_000


def decode(content: bytes, job: Job) -> str:
    for start, what in _NOT_TEXT:
        if content.startswith(start):
            raise ReadError(f"this is {what}")
    encoding = job.options.encoding or _marked(content)
    if not encoding:
        try:
            return content.decode()
        except UnicodeDecodeError as error:
            encoding = _code_page(content[max(0, error.start - 1) : error.start + _SAMPLE])
        job.explain(f"The text is not UTF-8 and was read as {encoding}; --encoding changes that.")
        # Digits are the same in every code page, so a wrong letter cannot change a number.
        return content.decode(encoding, "replace")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise ReadError(
            f"byte {error.start + 1} is not {encoding} text: the file is damaged or cut short, "
            "or needs another --encoding"
        ) from None
    except (LookupError, ValueError):
        raise ReadError(
            f"--encoding: {quoted(encoding)} is not known; try utf-8, utf-16, cp1251 or cp1252"
        ) from None
    if encoding != "UTF-8":
        job.explain(f"The text is in {encoding}.")
    return text


def tidy(text: str) -> str:
    """One kind of line end, and none of the invisible marks that copying leaves."""
    for mark in "\ufeff\u200b\u200e\u200f":
        text = text.replace(mark, "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (at := text.find("\0")) >= 0:
        raise ReadError(
            "a NUL byte: this is not a text file, or it is damaged", text.count("\n", 0, at) + 1
        )
    return text.removesuffix("\x1a")  # the end-of-file mark of DOS


def _marked(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero half of its digits and delimiters.
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 10, 10 * min(even, odd)):
        return "UTF-16-LE" if odd > even else "UTF-16-BE"
    return ""


def _code_page(sample: bytes) -> str:
    """Cyrillic words are all high bytes; Western ones have a few among plain letters."""
    cyrillic = len(re.findall(rb"[\xc0-\xff]{3}|\xb9|\xf7", sample))
    western = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample))
    return "Windows-1251" if cyrillic > western else "Windows-1252"
