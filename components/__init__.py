"""The page: one module per view, and the figures that they draw."""
