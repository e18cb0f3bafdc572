"""From sources to graphs, in one process or in workers."""
