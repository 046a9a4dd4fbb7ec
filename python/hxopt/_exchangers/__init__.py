"""Holds the Python side of each exchanger: its template, sketch and data sheet.

The models themselves are in the C++ core, under ``cpp/physics``.
"""
