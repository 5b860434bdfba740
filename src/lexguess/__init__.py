"""Grow a finite-state lexicon."""
