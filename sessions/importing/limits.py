"""How much the reader takes. Past these it refuses before it does the work."""

from sessions.importing.outcomes import ReadError

MEGABYTE = 2**20
MAX_BYTES = 100 * MEGABYTE
MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384  # as wide as a spreadsheet
MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_CELLS = 50_000_000  # in the rectangle that a sheet or a JSON table spans
MAX_WORKBOOK_MEMORY = 3072 * MEGABYTE


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ReadError(f"too large: the limit is {MAX_BYTES // MEGABYTE} MB")


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise ReadError(f"too many rows: the limit is {MAX_ROWS:,}")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise ReadError(f"too many cells: the limit is {MAX_CELLS:,}")


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise ReadError(f"too many columns: the limit is {MAX_COLUMNS:,}")
