"""Say why a grammar gives a form, or why it does not."""
