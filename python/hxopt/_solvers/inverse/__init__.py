"""Implements `hxopt.solve`, which finds the inputs that give target outputs."""
