"""Reads a case, and compiles it into a model with its diagnostics."""
