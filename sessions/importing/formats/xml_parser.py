"""The one way in which XML is parsed: with no entities, and with errors that name the line."""

import re
from typing import Any

from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job

_FIRST_TAG = re.compile(
    r"(?:\s*+(?:<\?.*?\?>|<!--.*?-->|<!(?!--)[^>\[]*+(?:\[.*?\]\s*)?>))*+\s*+<(?:\w+:)?([a-z][\w.-]*)",
    re.IGNORECASE | re.DOTALL,
)
# Pasted logs and the output of tests are full of control codes, which XML does not allow.
_CONTROL_CODES = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:0*[12]?\d|0*3[01]|x0*1?[0-9a-fA-F]);"
)


def first_tag(text: str) -> str:
    """The name of the first element of HTML or XML, in lower case."""
    match = _FIRST_TAG.match(text)
    if not match:
        return ""
    return match[1].lower()


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def parse_xml(text: str, target: Any, job: Job) -> Any:
    """What `target`, such as a TreeBuilder, makes of the elements."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, XMLParser

    parser = XMLParser(target=target, forbid_entities=True, forbid_external=True)
    try:
        for block in job.blocks(_CONTROL_CODES.sub(" ", text).lstrip(), "Reading XML"):
            parser.feed(block)
        return parser.close()
    except DefusedXmlException:
        raise ReadError("the XML declares entities, which are not safe to expand") from None
    except ParseError as error:
        job.row_word = "line"
        cause = str(error).partition(":")[0]
        raise ReadError(f"the XML is damaged or cut short: {cause}", error.position[0]) from None
