"""Lets ``python -m nearshore.cli`` stand in for the ``nearshore`` script."""

from nearshore.cli import main

if __name__ == "__main__":
    main(prog_name="nearshore")
