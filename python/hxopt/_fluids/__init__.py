"""Tabulates fluid properties against temperature, for the core to interpolate.

The data come from CoolProp, or from a table in the case file.
"""
