"""Implements `optimize`, `prove` and `solve`, and the driver that runs an algorithm."""
