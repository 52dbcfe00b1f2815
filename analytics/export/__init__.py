"""An analysis as text to take away: tables for spreadsheets, and code that reproduces it."""
