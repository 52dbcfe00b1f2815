"""Whether a series is stationary, and how many differences would make it so."""
