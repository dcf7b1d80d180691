"""From bytes to text."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from sessions.importing.cells.headings import words_of
from sessions.importing.cells.vocabulary import tag_of
from sessions.importing.outcomes import ReadError, option_error
from sessions.importing.read_job import Job, quoted
from sessions.importing.remarks import Advice

_BYTE_ORDER_MARKS = (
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
_DECLARED = re.compile(
    rb"<(?:\?xml|meta)\b[^>]*?(?:encoding|charset)=[\"']?([\w-]+)", re.IGNORECASE
)
_USUAL_PAGES = (
    *("cp1252", "cp1251", "cp1250", "koi8_u", "cp866", "cp932", "gb18030", "cp949", "cp1254"),
    *("cp850", "iso8859_2", "mac_roman", "mac_cyrillic", "euc_jp", "big5"),
)
_SAMPLE = 200_000


def decode(content: bytes, job: Job) -> str:
    for mark, what in _NOT_TEXT:
        if content.startswith(mark):
            raise ReadError(f"this is {what}")
    encoding = job.options.encoding or _by_byte_order(content)
    if encoding:
        return _decode_as(encoding, content, job)
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        start = max(content.rfind(b"\n", 0, error.start) + 1, error.start - 1000)
    encoding = (
        _declared(content)
        or _nearly_utf8(content, start)
        or _guessed(content[start : start + _SAMPLE])
    )
    name = re.sub(r"^cp(?=125)", "Windows-", encoding).replace("_", "-")
    taken = f"The text is not valid UTF-8 and was read as {name}; "
    job.explain(taken, Advice("encoding"), " changes that.")
    # Digits are the same in every code page, so a wrong letter cannot change a number.
    return content.decode(encoding, "replace")


def normalised_text(text: str) -> str:
    """One kind of line end, and none of the invisible marks that copying leaves."""
    for mark in "\ufeff\u200b\u200e\u200f":
        text = text.replace(mark, "")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    at = text.find("\0")
    if at >= 0:
        raise ReadError(
            "a NUL byte: this is not a text file, or it is damaged", text.count("\n", 0, at) + 1
        )
    return text.removesuffix("\x1a")  # the end-of-file mark of DOS


def _by_byte_order(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero half of its digits and delimiters.
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= max(len(head) // 10, 10 * min(even, odd)):
        return ""
    if odd > even:
        return "UTF-16-LE"
    return "UTF-16-BE"


def _decode_as(encoding: str, content: bytes, job: Job) -> str:
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise ReadError(
            f"byte {error.start + 1} is not {encoding} text: the file is damaged or cut short, "
            "or has another encoding"
        ) from None
    except (LookupError, ValueError):
        known = "known ones are utf-8, utf-16, cp1251 and cp1252"
        raise option_error("encoding", f": {quoted(encoding)} is not known; {known}") from None
    if encoding != "UTF-8":
        job.explain(f"The text is in {encoding}.")
    return text


def _declared(content: bytes) -> str:
    """The code page that XML or HTML names."""
    match = _DECLARED.search(content, 0, 2000)
    if match:
        with suppress(LookupError, ValueError):
            name = match[1].decode()
            if b"<a>".decode(name) == "<a>" and "utf" not in name.lower():
                return name
    return ""


def _nearly_utf8(content: bytes, at: int) -> str:
    """A stray byte must not garble every other letter."""
    text = content[max(0, at - _SAMPLE) : at + _SAMPLE].decode(errors="replace")
    letters = len(text) - len(text.encode("ascii", "ignore"))
    if letters > 3 * text.count("\ufffd"):
        return "utf-8"
    return ""


def _guessed(sample: bytes) -> str:
    """The code page of legacy text. Words that the reader knows count for more than statistics."""
    lines = list(islice((line for line in sample.splitlines() if not line.isascii()), 200))
    sample = b"\n".join(line[:1000] for line in lines)
    # Cyrillic words are all high bytes; Western ones have a few among plain letters.
    cyrillic = len(re.findall(rb"[\xc0-\xff]{3}|\xb9|\xf7", sample))
    western = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample))
    usual = "cp1251" if cyrillic > western else "cp1252"
    best = max((usual, *_USUAL_PAGES), key=lambda page: _known_words(sample, page))
    if _known_words(sample, best):
        return best
    return _by_statistics(sample, usual)


def _known_words(sample: bytes, page: str) -> int:
    cells = re.split(r"[,;\t|\n]", sample[:1000].decode(page, "replace"))
    words = {word for cell in cells for word in words_of(cell) if not word.isascii()}
    return sum(bool(tag_of(word)) for word in words if len(word.encode()) > 4)


def _by_statistics(sample: bytes, usual: str) -> str:
    # A few stray letters or signs are too little to judge by.
    if sum(byte > 127 for byte in sample) < 4 or not re.search(rb"[\xc0-\xff\x80-\x9f]", sample):
        return usual
    from charset_normalizer import from_bytes

    matches = [match for match in from_bytes(sample) if not match.encoding.startswith("utf")]
    if not matches:
        return usual
    best = matches[0]
    close = (m for m in matches if m.chaos <= best.chaos and m.coherence >= best.coherence - 0.1)
    if any(usual in match.could_be_from_charset for match in close):
        return usual
    return best.encoding
