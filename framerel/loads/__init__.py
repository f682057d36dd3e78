"""Snow, wind, their combination, records and sites."""
