"""What a graph says: events and their statuses, triples, and search."""
