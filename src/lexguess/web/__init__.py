"""The workbench: pages on which speakers grow the lexicon by looking at word forms."""
