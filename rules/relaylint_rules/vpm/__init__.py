"""VPM101 and VPM102, the SBC9000's positive-sequence overvoltage unit (GEK-86100)."""
