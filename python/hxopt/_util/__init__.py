"""Holds general helpers for errors, files, JSON, memory, progress bars and names.

None of them knows anything about heat exchangers.
"""
