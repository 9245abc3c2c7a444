"""A utility's own standard, read from a TOML file. It never runs Python."""
