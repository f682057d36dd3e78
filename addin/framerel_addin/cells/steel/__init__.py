"""The tables of steel members in cells."""
