"""Excel and OpenDocument workbooks, read as the tables that they hold."""
