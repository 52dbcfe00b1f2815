"""How other columns are linked with the series, and the transfer functions that this points to."""
