"""Writes a case as C, and as an FMU."""
