"""Taking in text however it was saved: its encoding, its rows and cells, its numbers and its simplices."""
