"""Plane pin-jointed trusses, judged by their deflection."""
