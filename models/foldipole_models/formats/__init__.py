"""Files in and out. `reading`, `exporting` and `overlay` are the entry points."""
