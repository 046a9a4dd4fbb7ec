"""Benchmarks hxopt against other tools, its peers. Run ``python -m bench`` in the checkout.

Each module in `SECTIONS` of __main__.py has a function `run`, which returns one section of
docs/performance.md as Markdown.
"""
