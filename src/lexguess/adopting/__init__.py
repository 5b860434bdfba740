"""Guess entries for a LEXC grammar that someone else has written, in its own notation."""
