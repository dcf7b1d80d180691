"""What the app knows and does apart from drawing. Nothing here imports Textual."""
