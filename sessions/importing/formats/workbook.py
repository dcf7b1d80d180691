"""xlsx, xls and ods, known by their first bytes whatever the file is called."""

import io
import marshal
import struct
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from sessions.importing import limits
from sessions.importing.formats.error_cells import error_cells
from sessions.importing.formats.grid import Grid, Row, Sheet, fill_down, put_cell
from sessions.importing.outcomes import ReadError
from sessions.importing.read_job import Job

_ZIP = b"PK\x03\x04"
_REFUSALS = {
    "password": "the workbook is encrypted; save a copy without the password",
    "damaged": "the workbook is damaged, or is not an xlsx, xls or ods file",
    "memory": f"the workbook is too large or is damaged: the limits are {limits.MAX_ROWS:,} rows "
    f"and {limits.MAX_CELLS:,} cells, counted out to the last filled cell of each sheet",
}


def read_workbook(content: bytes, job: Job) -> list[Sheet]:
    if content.startswith(_ZIP):
        _check_archive(content)
    elif "EncryptedPackage".encode("utf-16-le") in content:
        raise ReadError(_REFUSALS["password"])
    answer = marshal.loads(_ask_child(content, job))
    if isinstance(answer, str):
        raise ReadError(_REFUSALS[answer])
    _mark_errors(content, {name: rows for name, _, rows, _ in answer if rows})
    for _, _, rows, spans in answer:
        fill_down(rows, spans)
    return [
        Sheet(name, Grid(rows, range(1, len(rows) + 1), typed=True), visible)
        for name, visible, rows, _ in answer
    ]


def _mark_errors(content: bytes, sheets: dict[str, list[Row]]) -> None:
    try:
        errors = error_cells(content)
    except (ValueError, LookupError, SyntaxError, EOFError, zipfile.BadZipFile, struct.error):
        raise ReadError(_REFUSALS["damaged"]) from None
    for name, row, column, text in errors:
        if name in sheets:
            limits.check_rows(row)
            limits.check_columns(column)
            put_cell(sheets[name], row, column, text)


def _check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise ReadError(_REFUSALS["damaged"]) from None
    if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
        most = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
        raise ReadError(f"the workbook is too large: the limit is {most} MB unpacked")
    if not any(p.filename.lower().startswith(("xl/", "xl\\", "content.xml")) for p in parts):
        raise ReadError("this is a zip archive or a document, not a workbook; unpack it first")


def _ask_child(content: bytes, job: Job) -> bytes:
    most = (limits.MAX_WORKBOOK_MEMORY, limits.MAX_ROWS, limits.MAX_CELLS)
    request = marshal.dumps((job.options.sheet, content, *most))
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_child.py"))]
    pipe = subprocess.PIPE
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            talk = pool.submit(child.communicate, request)
            while not talk.done():
                job.report(job.done + (0.4 - job.done) * 0.02, "Opening the workbook")
                wait([talk], timeout=0.1)
        finally:
            child.kill()
        output, complaint = talk.result()
    if b"python_calamine" in complaint and b"ModuleNotFoundError" in complaint:
        raise ReadError("workbooks need the package python-calamine, which is not installed")
    if child.returncode or not output:
        raise ReadError(_REFUSALS["memory"])
    return output
