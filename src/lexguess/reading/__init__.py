"""Files and words as people save and type them, turned into clean text, rows and words."""
