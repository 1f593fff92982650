"""Files to take away: a live HTML page, pictures, TikZ and tables."""
