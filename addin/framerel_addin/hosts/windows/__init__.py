"""Installing on Windows, from a checkout or from one zip file."""
