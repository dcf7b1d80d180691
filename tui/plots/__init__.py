"""Plots as text, for the app and the commands. Nothing here imports Textual."""
