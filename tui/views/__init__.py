"""What the panes say, as styled lines. Nothing here imports Textual."""
