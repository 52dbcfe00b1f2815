"""Pure statistics: functions and frozen results, with no Dash, Plotly, files or database."""
