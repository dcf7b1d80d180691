"""Where each pane of the workbench goes, at any size."""

from textual.geometry import Region, Size

_LEAST_PLOT = 11  # 9 rows and its border
_LEAST_FORM = 4  # 3 rows and its title
_WIDE = Size(118, 29)  # from here on, the details stand beside the inputs


def is_wide(size: Size) -> bool:
    return size.width >= _WIDE.width and size.height >= _WIDE.height


def sidebar_width(size: Size) -> int:
    return min(20 + max(size.width - 80, 0) // 10, 30)


def answer_height(size: Size) -> int:
    """It depends on the size alone, so that nothing jumps as the answer changes."""
    return 4 if size.height < 15 else 5 if size.height < 25 else 6 if size.height < 33 else 7


def arrange(size: Size, page: str, zoomed: bool, focus: str, form_rows: int) -> dict[str, Region]:
    """Regions by pane name; a pane that is not named is hidden.

    Panes that do not fit together take turns, and the one with the focus is always there.
    """
    if zoomed:
        return {focus: size.region}
    answer, below = size.region.split_horizontal(answer_height(size))
    sidebar, rest = below.split_vertical(sidebar_width(size))
    if page == "calculation":
        own = _side_by_side(rest) if is_wide(size) else _stacked(rest, focus, form_rows)
    elif page == "overview" and (rest.height >= 22 or focus == "form"):
        overview, form = rest.split_horizontal(-5 if is_wide(size) else -4)
        own = {"overview": overview, "form": form}
    else:
        own = {"overview": rest}
    return {"answer": answer, "sidebar": sidebar, **own}


def _side_by_side(room: Region) -> dict[str, Region]:
    top, plot = room.split_horizontal(min(max(room.height * 9 // 20, 10), 20))
    form, details = top.split_vertical(min(room.width * 2 // 5, 56))
    return {"form": form, "details": details, "plot": plot}


def _stacked(room: Region, focus: str, form_rows: int) -> dict[str, Region]:
    most = room.height - _LEAST_PLOT
    if most < _LEAST_FORM - 1:
        return {"plot" if focus == "plot" else "form": room}
    rows = min(max(form_rows + 1, _LEAST_FORM), most, max(room.height * 2 // 5, _LEAST_FORM))
    form, plot = room.split_horizontal(rows)
    return {"form": form, "plot": plot}
