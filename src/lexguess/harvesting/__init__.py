"""Find the entries that a corpus holds and the lexicon lacks."""
