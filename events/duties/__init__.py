"""Who must, may or must not do something, and on what conditions."""
