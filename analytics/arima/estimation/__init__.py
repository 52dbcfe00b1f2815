"""Finding the coefficients at which the likelihood is highest."""
