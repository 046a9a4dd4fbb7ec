"""`hxopt.solve`: finds the inputs at which some outputs have given values."""
