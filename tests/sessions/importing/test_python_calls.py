"""The reader as a Python program calls it."""

import io
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from domain.core.errors import FaultcastError
from sessions import importing
from sessions.importing import ReadOptions, read_file, read_stream, read_text, to_csv


def test_options_take_what_a_program_has():
    typed = ReadOptions(where=("Type=Bug",), end="12")
    assert ReadOptions(where="Type=Bug", end=12) == typed
    assert ReadOptions(where=["Type=Bug"], end="12", start=None) == typed
    assert ReadOptions(where={"Type": ["a", "b"]}).where == ("Type=a", "Type=b")
    assert ReadOptions(start=date(2024, 3, 1), sheet=2) == ReadOptions(
        start="2024-03-01", sheet="2"
    )
    assert read_text("FT,Type\n3,Bug\n5,Task\n", typed).data.times == (3,)


def test_dir_lists_the_public_names():
    assert set(importing.__all__) <= set(dir(importing))


def test_a_stream_may_be_text():
    assert read_stream(io.StringIO("FT\n3\n"), "log").data.times == (3,)


@pytest.mark.parametrize(
    ("call", "built_in"),
    [
        (lambda: read_file(None), TypeError),
        (lambda: read_text(5), TypeError),
        (lambda: read_text("FT\n3", {"end": 5}), AttributeError),
        (lambda: read_text("FT\n3", progress=1), TypeError),
        (lambda: read_stream("log.csv", "log"), AttributeError),
        (lambda: to_csv([1, 2]), AttributeError),
        (lambda: ReadOptions(end=[1]), TypeError),
    ],
)
def test_a_wrong_argument_is_a_faultcast_error(call, built_in):
    with pytest.raises(built_in) as caught:
        call()
    assert isinstance(caught.value, FaultcastError)


def test_it_needs_no_posix_module_and_loads_no_language_for_english():
    book = Path(__file__).with_name("workbooks") / "weekly.xlsx"
    code = (
        "import sys; sys.modules.update(fcntl=None, termios=None, resource=None)\n"
        "from sessions.importing import read_file, read_text\n"
        "read_text('Key,Summary,Created\\nA-1,Fix 12 of 30,12/Mar/24 6:00 PM')\n"
        f"print(read_file({str(book)!r}).data.failures, 'babel' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["10", "False"]
