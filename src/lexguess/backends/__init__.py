"""The kinds of grammar, behind the one protocol that operations use."""
