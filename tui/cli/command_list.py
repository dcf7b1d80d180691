"""The commands, in the order of the help."""

COMMANDS = {
    "outlook": "how many more bugs will come, from a log or a git repository",
    "models": "list the models, or one model's inputs",
    "run": "one calculation: run MODEL NAME=VALUE ...",
    "calc": "the range of a formula: calc EXPR NAME=VALUE ...",
    "fit": "fit and compare growth curves on a failure log",
    "measure": "the size of source code, for a rough count of its defects",
    "data": "show how a data file is read",
    "report": "write a session up as text, markdown, html, csv or json",
    "check": "recompute sessions, compare with saved results, judge requirements",
    "diff": "what changed between two sessions",
}
"""Each is a module of `tui.cli.commands` with `declare(parser)` and `run(args)`."""
