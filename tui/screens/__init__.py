"""The workbench and the dialogs over it."""
