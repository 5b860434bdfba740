"""A project that has adopted an Apertium monodix."""
