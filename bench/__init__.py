"""Comparisons with peers. Run ``python -m bench`` in the checkout."""
