"""Someone else's LEXC grammar, whose files lexguess reads and never changes."""
