"""The nodes that record and replay the whole graph."""
