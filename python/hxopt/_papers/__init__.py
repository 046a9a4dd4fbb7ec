"""Implements `hxopt reproduce`, which checks five published optimisation studies.

It rates the designs that each paper prints, and runs the paper's algorithm again.
"""
