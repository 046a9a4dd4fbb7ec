"""Reads ``[surfaces.NAME]``: fin surfaces that the user defines by their j and f."""
