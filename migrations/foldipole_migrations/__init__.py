"""The schema history, and the code that applies it."""
