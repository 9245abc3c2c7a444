"""Report formats: HTML, Excel, CSV, JSON and the terminal summary."""
