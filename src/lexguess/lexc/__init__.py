"""Write and read LEXC. Plain data in and out: nothing here compiles."""
