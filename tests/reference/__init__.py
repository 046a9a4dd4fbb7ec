"""The equations in plain NumPy, as the papers print them. Shares no code with hxopt."""
