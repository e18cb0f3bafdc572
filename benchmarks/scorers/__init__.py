"""Readers and scorers for the corpora on which events, triples and names are measured."""
