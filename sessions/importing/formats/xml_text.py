"""XML: Excel 2003 workbooks, and lists of records such as Jira's, Bugzilla's and Redmine's."""

from collections import Counter
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder

from sessions.importing import limits
from sessions.importing.formats.grid import Grid, Sheet
from sessions.importing.formats.html_tables import SpannedRows, int_attribute, read_html
from sessions.importing.formats.records import Record, RecordPage, as_list, grid_of_pages
from sessions.importing.formats.xml_parser import local_name, parse_xml
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job

_RECORD_TAGS = ("item", "bug", "issue")
# These have dates of their own, which are not the issue's.
_PARTS = frozenset({"long_desc", "attachment", "attachments", "comments", "journals", "flag"})


def read_xml(text: str, job: Job) -> list[Sheet]:
    root = parse_xml(text, TreeBuilder(), job)
    if _name(root) == "Workbook":
        return _worksheets(root)
    has_rows = any(_name(element).lower() in ("tr", "cell") for element in root.iter())
    if has_rows and _name(root) not in ("rss", "bugzilla", "issues"):  # whose texts may hold tables
        return read_html(text, job)
    try:
        return [Sheet("", _records(root, job))]
    except RecursionError:
        raise ReadError("the XML is nested too deeply to be a failure log") from None


def _name(element: Element) -> str:
    return local_name(element.tag)


def _attributes(element: Element) -> dict[str, str]:
    return {local_name(name): value for name, value in element.attrib.items()}


def _children(element: Element, name: str) -> list[Element]:
    return [child for child in element if _name(child) == name]


def _worksheets(root: Element) -> list[Sheet]:
    sheets = [
        Sheet(_attributes(sheet).get("Name") or f"Table {number}", _cells(table))
        for number, sheet in enumerate(_children(root, "Worksheet"), 1)
        for table in _children(sheet, "Table")[:1]
    ]
    if not sheets:
        raise ReadError("it is empty")
    return sheets


def _cells(table: Element) -> Grid:
    rows = SpannedRows()
    count = 0
    for row in _children(table, "Row"):
        skipped = max(0, int_attribute(_attributes(row).get("Index"), 0) - 1 - count)
        count += skipped + 1
        limits.check_rows(count)
        for _ in range(skipped + 1):
            rows.open_row()
        for cell in _children(row, "Cell"):
            given = _attributes(cell)
            down = int_attribute(given.get("MergeDown"), 0) + 1
            across = int_attribute(given.get("MergeAcross"), 0) + 1
            pieces = rows.open_cell(down, across, int_attribute(given.get("Index")) - 1)
            # A comment has data too, one level further down.
            pieces += (text for data in _children(cell, "Data") for text in data.itertext())
    return replace(rows.grid(), typed=True)


def _records(root: Element, job: Job) -> Grid:
    holder, tag = _list_in(root)
    about: Record = dict(holder.attrib)
    if tag == "item":
        for stated in _children(holder, "issue"):
            about |= stated.attrib  # Jira's <issue start end total>
    elements = _children(holder, tag)
    refused = sum("error" in element.attrib for element in elements)
    if refused:
        job.warn(f"The tracker gave an error in place of {refused} of the records.")
    records = [_record(element) for element in elements if "error" not in element.attrib]
    return grid_of_pages([RecordPage(records, about, tag)], job)


def _list_in(root: Element) -> tuple[Element, str]:
    """The element that holds the records, and their tag."""
    holder = root
    while True:
        tags = Counter(_name(child) for child in holder if len(child) or child.attrib)
        tags = tags or Counter(map(_name, holder))
        if not tags:
            raise ReadError("this XML holds no table or list; export the failures as CSV")
        known = [tag for tag in _RECORD_TAGS if tag in tags]
        tag = known[0] if known else tags.most_common(1)[0][0]
        first = _children(holder, tag)[0]
        if tag == "issue" and _name(holder) == "channel":
            return holder, "item"
        if tags[tag] > 1 or tag in _RECORD_TAGS or not any(len(c) or c.attrib for c in first):
            return holder, tag
        holder = first


def _record(element: Element) -> Record:
    record: Record = _attributes(element)
    if not len(element) and (element.text or "").strip():
        record[_name(element)] = element.text
    for child in element:
        name = _name(child)
        if name == "customfields":
            record = dict(map(_custom_field, child)) | record
        elif name not in _PARTS:
            value = _value(child)
            if name in record:
                value = [*as_list(record[name]), value]
            record[name] = value
    return record


def _custom_field(field: Element) -> tuple[str, list[str]]:
    values = [value.text or "" for value in field.iter("customfieldvalue")]
    return f"Custom field ({field.findtext('customfieldname')})", values


def _value(element: Element) -> Any:
    if len(element) and len({child.tag for child in element}) == 1 and not element.attrib:
        return list(map(_value, element))
    if len(element) and not (element.text or "").strip():
        return _record(element)
    return "".join(element.itertext()).strip() or element.get("name", "")
