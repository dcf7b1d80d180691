"""The screens that open over the workbench."""
