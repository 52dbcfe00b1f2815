"""The Gaussian likelihood of a regression with ARMA errors, at given ARMA coefficients."""
