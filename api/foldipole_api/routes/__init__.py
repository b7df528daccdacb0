"""The routes. Each is thin: ownership and SQL are in `foldipole_models.store`."""
