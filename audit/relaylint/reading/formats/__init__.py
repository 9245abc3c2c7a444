"""A file's bytes to grids of cells."""
