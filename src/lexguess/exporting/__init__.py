"""Write the lexicon for other programs: its forms, a dictionary and spell checkers."""
