"""Cell values in, results out: numbers, tables, names and languages."""
