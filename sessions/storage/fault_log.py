"""The tracebacks of unexpected errors, kept for a bug report and off the screen."""

import os
from datetime import datetime

MAX_BYTES = 200_000


def logged_fault(error: BaseException, place: str = "") -> str:
    """Write the traceback to the log, and give the line to show in its place."""
    import traceback

    from sessions.storage.user_folders import state_folder

    where = f" in {place}" if place else ""
    message = f"unexpected error{where}: {type(error).__name__}: {error}"
    trace = "".join(traceback.format_exception(error))
    entry = f"\n{datetime.now():%Y-%m-%d %H:%M:%S}{where}\n{trace}"
    try:
        path = state_folder() / "faults.log"
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        # A traceback can quote the user's data, so the file is theirs alone.
        with os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT, 0o600), "r+b") as log:
            kept = (log.read() + entry.encode("utf-8", "replace"))[-MAX_BYTES:]
            log.seek(0)
            log.write(kept)
            log.truncate()
    except (OSError, RuntimeError):  # no home, or no room
        return message
    return f"{message.rstrip('.')}. The details are in {path}"
