"""The catalogue: each cell function declared once, a file to a topic."""
