"""Holds the benchmark cases as written for other tools, and the code that runs those tools."""
