"""The terminal itself: its bytes, its modes and its end. Private Textual APIs stay in here."""
