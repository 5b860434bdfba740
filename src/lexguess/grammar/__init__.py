"""A grammar as typed data that remembers its file and line, and the checks on that data."""
