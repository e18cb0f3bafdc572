"""Training: the corpus, the objective, the loop, and what a long run needs."""
