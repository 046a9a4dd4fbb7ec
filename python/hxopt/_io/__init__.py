"""Reads case files, saved results and tables of inputs, and writes rated tables."""
