"""SPD11A, pilot-wire line differential (GEK-49794)."""
