"""A grid to the tables that stand on it."""
