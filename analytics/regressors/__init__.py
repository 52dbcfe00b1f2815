"""The regression part of a model: other columns, Fourier terms, calendars and events."""
