"""Fluids whose properties vary: from CoolProp, or from a table in the case."""
