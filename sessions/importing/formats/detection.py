"""Tell the format by the content, whatever the file is called."""

import re

from sessions.importing.formats.delimited import read_delimited
from sessions.importing.formats.encodings import decode, normalised_text
from sessions.importing.formats.grid import Sheet
from sessions.importing.formats.json_text import is_json, read_json
from sessions.importing.formats.xml_parser import first_tag
from sessions.importing.read_job import Job

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_HTML_TAGS = r"html|head|meta|body|table|div|p|h\d|style|link|title|center|br|span|section|main"


def sheets_of(content: bytes | str, job: Job) -> list[Sheet]:
    """The grids of a file. The parsers of the rarer formats load only when they are needed."""
    if isinstance(content, bytes) and content.startswith(_WORKBOOKS):
        from sessions.importing.formats.workbook import read_workbook

        return read_workbook(content, job)
    if isinstance(content, bytes):
        content = decode(content, job)
    text = normalised_text(content)
    tag = first_tag(text)
    if re.fullmatch(_HTML_TAGS, tag):
        from sessions.importing.formats.html_tables import read_html

        return read_html(text, job)
    if tag and ("</" in text or "/>" in text or text.lstrip().startswith("<?")):
        from sessions.importing.formats.xml_text import read_xml

        return read_xml(text, job)
    if is_json(text):
        return [Sheet("", read_json(text, job))]
    return [Sheet("", read_delimited(text, job))]
