"""`python -m foldipole`."""

from foldipole.cli import main

if __name__ == "__main__":
    main(prog_name="foldipole")
