"""Running a lab's service: what is behind `foldipole serve` and the operator commands."""
