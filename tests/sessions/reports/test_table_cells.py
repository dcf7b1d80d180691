import math

import pytest

import domain
from domain.core.result import Column, Table
from sessions.reports.table_cells import TableCells


def column_of(*cells, rounding="nearest"):
    table = TableCells(Table("t", "T", (Column("a", "A", rounding),), tuple((c,) for c in cells)))
    return [table.row(index)[0] for index in range(len(cells))]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ((1.5, 22.25, 333.0), ["1.5", "22.2", "333.0"]),
        ((-974.8123, -966.1234, None), ["-974.81", "-966.12", "-"]),
        ((10.0, 20.0, math.inf), ["10", "20", "open"]),
        ((0.9991234, 0.9994567), ["0.999123", "0.999457"]),
        ((0.5, 0.25, 3e-12), ["0.5000", "0.2500", "3e-12"]),
        ((1.234e-9, 5.678e-9), ["1.23e-9", "5.68e-9"]),
        ((0.5, 0.6, 0.9999999), ["0.5000   ", "0.6000   ", "0.9999999"]),
    ],
)
def test_a_column_has_sensible_digits_and_its_points_align(cells, expected):
    assert column_of(*cells) == expected


def test_a_bound_is_rounded_outward():
    assert column_of(1.23499, rounding="down") == ["1.234"]
    assert column_of(1.23401, rounding="up") == ["1.235"]


def test_the_chosen_row_is_marked_and_codes_are_put_in_words():
    columns = (Column("how", "How", shown={"ml": "best fit"}),)
    cells = TableCells(Table("t", "T", columns, (("ml",), ("other",)), chosen=1))
    assert [cells.mark(i) + cells.row(i)[0] for i in (0, 1)] == ["  best fit", "► other"]


def test_inputs_go_by_their_names_on_screen():
    model = domain.get_model("musa")
    cells = TableCells(domain.run("musa", model.example()).table("drivers"))
    assert {cells.row(index)[0] for index in range(4)} == {
        "Total failures",
        "Initial MTTF",
        "Compression",
        "Time",
    }
