"""The process that opens a workbook: bytes on standard input, marshalled sheets on its output.

calamine lays a sheet out as a full rectangle, so one stray cell can take gigabytes or abort the
process. Nor can it be interrupted. In a process of its own neither harms the app.
This file is run by its path and imports nothing of the project, so that it starts quickly.
"""

import contextlib
import io
import marshal
import sys
from datetime import timedelta
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum


def main() -> None:
    wanted, content, memory, max_rows, max_cells = marshal.load(sys.stdin.buffer)
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    answer: Any
    try:
        answer = _sheets(content, wanted, max_rows, max_cells)
    except PasswordError:
        answer = "password"
    except MemoryError:
        answer = "memory"
    except BaseException as error:  # a Rust panic is no Exception
        answer = "memory" if "limit exceeded" in str(error) else "damaged"
    sys.stdout.buffer.write(marshal.dumps(answer, 2))  # version 2 spends no time on shared objects


def _sheets(content: bytes, wanted: str, max_rows: int, max_cells: int) -> Any:
    """(name, visible, rows, cells merged down) for each sheet. One that is not wanted is empty."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    named = [s.name for s in sheets if s.name.strip().casefold() == wanted.strip().casefold()]
    found = []
    for number, about in enumerate(sheets, 1):
        rows = []
        spans = []
        if not wanted or about.name in named or (not named and wanted.strip() == str(number)):
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            max_cells -= (last_row + 1) * (last_column + 1)
            if last_row > max_rows or max_cells < 0:
                return "memory"
            rows = [_row(cells) for cells in sheet.to_python(skip_empty_area=False)]
            merged = sheet.merged_cell_ranges or ()
            spans = [(top, left, bottom) for (top, left), (bottom, _) in merged if bottom > top]
        found.append((about.name, about.visible == SheetVisibleEnum.Visible, rows, spans))
    return found


def _row(cells: list[Any]) -> tuple[str, ...]:
    while cells and cells[-1] == "":
        cells.pop()
    return tuple(map(_text, cells))


def _text(cell: Any) -> str:
    if type(cell) is float:
        return repr(cell).removesuffix(".0")
    if type(cell) is timedelta:
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return str(cell)


if __name__ == "__main__":
    main()
