"""What each exchanger adds in Python to its model in the core: a template, a sketch and so on."""
