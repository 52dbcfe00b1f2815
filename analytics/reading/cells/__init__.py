"""A file's cells, and what each one holds: a number, a date or a word."""
