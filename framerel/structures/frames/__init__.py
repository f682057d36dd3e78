"""Plane frames: plastic collapse, and the reliability of the frame as a system."""
