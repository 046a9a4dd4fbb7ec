"""Reads and checks a case, and compiles it into a model that can rate designs."""
