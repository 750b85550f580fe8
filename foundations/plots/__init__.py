"""Plotly figures as plain dicts, which pages draw with plotly.js and reports with matplotlib."""
