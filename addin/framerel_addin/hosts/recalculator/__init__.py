"""Recalculating a workbook file with no office suite."""
