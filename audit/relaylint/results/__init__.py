"""What an audit gives back, and what reports are written from."""
