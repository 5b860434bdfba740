"""Read and write the monolingual dictionaries of Apertium's lttoolbox."""
