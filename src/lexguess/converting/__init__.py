"""Turn a dictionary's headwords into entries."""
