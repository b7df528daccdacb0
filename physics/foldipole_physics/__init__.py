"""Formulas, meshing, NEC, sweeps and tuning: SI numbers in and out, no I/O."""
