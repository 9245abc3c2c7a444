"""Tables to records: one for each key, with blanks and row-dependent units resolved."""
