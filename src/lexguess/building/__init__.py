"""Keep a project's `build/` up to date, and load what it holds."""
