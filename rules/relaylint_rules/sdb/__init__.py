"""SDB, blinder (Westinghouse I.L. 41-489, edition of July 1968)."""
