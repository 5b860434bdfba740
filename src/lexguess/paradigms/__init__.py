"""Abstract paradigms from inflection tables, and paradigm cell filling."""
