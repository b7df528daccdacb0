"""The colours of every plot."""

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, RED, GREEN, PINK = "#0072b2", "#d55e00", "#009e73", "#cc79a7"
GRID, INK = "#d9d9d9", "#555555"
DISTINCT = (BLUE, RED, GREEN, PINK, "#e69f00", "#56b4e9", "black")
