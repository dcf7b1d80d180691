"""Count the source code under a path, and show its size."""

from pathlib import Path

from domain.catalogue import get_model
from sessions.document import edits
from sessions.document.data_set import DataSet
from sessions.document.session import Calculation
from sessions.git import work_tree_of
from sessions.measuring.measurement import measure
from tui.actions.context import ActionContext
from tui.dialogs.path_prompt import PathPrompt
from tui.dialogs.questions import Prompt
from tui.views.reader_words import with_fields

_TITLE = "Measure source code"


async def measure_source(context: ActionContext) -> None:
    text = "A folder or a file. Only its counts are kept in the session."
    path: Path = await context.ask(PathPrompt(_TITLE, text, "./", must_exist=True, folders=True))
    since = ""
    if work_tree_of(path):
        text = (
            "Count only what was added or changed since which tag or commit? Blank for all of it."
        )
        since = await context.ask(Prompt(_TITLE, text))
    found = await context.in_background(
        "Counting", lambda progress: measure([path], since, progress)
    )
    session = context.workspace.session
    model = get_model("source-size")
    data_set = found.kept_in(DataSet(edits.free_name(found.name, session.data_sets)))
    name = edits.free_name(model.title, session.calculations)
    calculation = Calculation(name, model.id, data=data_set.name)
    context.workspace.put(edits.put_data_set(session, data_set), calculation, "measure")
    context.changed()
    context.show_message(with_fields(" ".join(found.notes)) or "Counted every file.")
