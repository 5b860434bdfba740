"""`python -m lexguess` is the same as `lexguess`."""

from lexguess.cli import main

main()
