"""Write a project's files from inflection tables."""
