"""SBD11B, high-impedance bus and reactor differential (GEK-45451)."""
