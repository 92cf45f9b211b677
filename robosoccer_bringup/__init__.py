"""The graph of nodes, its runner and the command line."""
