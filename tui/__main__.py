"""`python -m tui` is the `faultcast` command."""

from tui.cli import main

raise SystemExit(main())
