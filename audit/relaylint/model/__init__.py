"""What a plugin declares: columns, records, families, rules and commissioning tests."""
