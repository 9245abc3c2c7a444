"""Files to records, in four steps: formats, layouts, headers and cells."""
