"""Build this lexguess project with `doit`."""

from lexguess.tasks import *  # noqa: F403
