"""What all rules ask of a graph: its index and tree, auxiliaries, clauses, phrases and quotes."""
