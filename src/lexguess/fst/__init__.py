"""Compile transducers and look words up in them. The only importer of `hfst`."""
