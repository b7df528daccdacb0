"""Schemas, units, settings, storage and file formats."""
