"""A cell to a value of its column, or to the reason why it is none."""
