"""A small model learns from a teacher's graphs of raw text; and the bundled models' recipe."""
