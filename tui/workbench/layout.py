"""Where each pane of the workbench goes, at any size."""

from textual.geometry import Region, Size

_LEAST_PLOT = 9
_SIDE_BY_SIDE = 78  # the least width for the inputs beside the result


def arrange(
    size: Size, overview: bool, zoomed: bool, focus: str, result_lines: int
) -> dict[str, Region]:
    """Regions by pane name; a pane that is not named is hidden.

    Panes that do not fit together take turns, and the one with the focus is always there.
    """
    whole = size.region
    if zoomed:
        return {focus: whole}
    sidebar, rest = whole.split_vertical(min(20 + max(size.width - 80, 0) // 10, 30))
    if overview:
        if size.height < 27 and focus != "form":
            return {"sidebar": sidebar, "overview": rest}
        page, form = rest.split_horizontal(-6)
        return {"sidebar": sidebar, "overview": page, "form": form}
    plot_first = focus == "plot"
    shared = "plot" if plot_first else "result"
    if size.width < _SIDE_BY_SIDE:
        form, below = rest.split_horizontal(min(max(size.height // 3, 5), 10))
        if below.height < 18:
            return {"sidebar": sidebar, "form": form, shared: below}
        result, plot = below.split_horizontal(below.height // 2)
        return {"sidebar": sidebar, "form": form, "result": result, "plot": plot}
    form_width = min(29 + (rest.width - 60) // 4, 50)
    if size.height < 18:
        form, beside = rest.split_vertical(form_width)
        return {
            "sidebar": sidebar,
            **({"plot": rest} if plot_first else {"form": form, "result": beside}),
        }
    usual = min(10 + (size.height - 21) // 3, 20)
    top, plot = rest.split_horizontal(max(usual, min(result_lines + 2, size.height - _LEAST_PLOT)))
    form, result = top.split_vertical(form_width)
    return {"sidebar": sidebar, "form": form, "result": result, "plot": plot}
