"""Loading plugins, and running rules on records."""
