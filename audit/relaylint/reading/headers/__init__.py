"""A header's text to the column that it means."""
