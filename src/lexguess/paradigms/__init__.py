"""Paradigms from inflection tables: alignment, generalisation and cell filling."""
