"""CSV: reading it as spreadsheets save it, writing it safely, and rating a table."""
