"""Exports a case as C source, as an FMU, or as the text that the C API loads."""
