"""LibreOffice Calc: Basic wrappers, a bridge inside Calc, and one worker process of our own Python."""
