"""SBC9100 and SBC9300, breaker failure (GEK-86100)."""
