"""What every step shares: series, lag polynomials, errors, findings and formatting."""
