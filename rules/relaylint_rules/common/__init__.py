"""The ratings that several families have, and their rules."""
