"""From bytes to a grid of cells, whether of delimited text, a workbook or an archive."""
