"""Implements `sweep`, which optimises a case again for each of many scenarios."""
