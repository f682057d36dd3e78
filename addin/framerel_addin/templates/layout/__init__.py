"""What every template is built from. `check.py` is the place to start reading."""
