"""Renders documents, made of plain tables and arrays, as text, HTML and figures.

It also writes CSV files and workbooks. It knows nothing of cases, results or studies.
"""
