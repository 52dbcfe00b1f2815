"""From a grid to a table: where the data lies, what its columns are called, and its panels."""
