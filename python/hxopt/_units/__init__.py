"""Reads and displays units, and detects numbers that were meant in another unit."""
