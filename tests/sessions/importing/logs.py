"""What the reader's tests share."""

from sessions.importing import ReadOptions, read_text


def read(text, **options):
    """Rows are separated by " / " to keep the tables of cases short."""
    return read_text(text.replace(" / ", "\n"), ReadOptions(**options))
