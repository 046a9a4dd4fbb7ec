"""Runs the ``hxopt`` command, for ``python -m hxopt``."""

from hxopt.cli import main

if __name__ == "__main__":
    main()
