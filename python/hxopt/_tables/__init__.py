"""Reads tables from CSV files and Excel workbooks, as spreadsheets save them."""
