"""Breaker-failure rules, written once for any relay whose timing is known."""
