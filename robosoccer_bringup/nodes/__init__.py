"""Nodes that belong to no one stage: they watch, record or replay the whole graph."""
