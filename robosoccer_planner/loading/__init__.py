"""Finds, imports, tries out and reloads brains."""
