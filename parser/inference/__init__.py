"""Parsing with a trained model: `Parser`, its batches, its engines, and the graphs' assembly."""
