"""Scores of a system against gold, and figures that describe a corpus."""
