"""The model lab: a model with chosen coefficients, its exact properties, and simulations of it."""
