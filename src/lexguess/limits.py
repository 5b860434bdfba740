"""The limits on input, all far above real use. docs/limits.md states them."""

WORD_LENGTH = 200
"""Characters in a word, a headword or a stem."""

NESTING = 50
"""Brackets and definitions inside one another in a pattern."""

FILE_BYTES = 100 * 2**20
"""A file that is read whole, and what an archive (.gz, .xlsx, .ods) unpacks to."""

FORMS = 200_000
"""Forms of one entry or one analysis."""

COMPILE_SECONDS = 600
"""One compilation, unless the setting `time_limit` says otherwise."""

PATTERN_SYMBOLS = 100_000
"""Symbols in a pattern, once its definitions and counted repeats are written out."""

WEIGHT = 1_000_000
"""The size of a weight, of either sign. HFST keeps weights as 32-bit numbers."""
