"""The HTML report and the printable test plan."""
