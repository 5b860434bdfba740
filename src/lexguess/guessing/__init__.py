"""Find the entries that could give a word, and choose among them."""
