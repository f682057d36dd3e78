"""Failure paths: a frame analysed elastically after each ductile or brittle failure."""
