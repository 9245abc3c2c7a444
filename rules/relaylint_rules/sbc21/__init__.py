"""SBC21A to F, breaker failure (GEK-34182B)."""
