"""Rates each row of a table of a case's inputs, and writes the results."""
