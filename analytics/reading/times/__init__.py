"""From a table's columns to evenly spaced times."""
