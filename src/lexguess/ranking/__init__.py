"""The statistical model that weighs entries, by their lemmas and by a corpus."""
