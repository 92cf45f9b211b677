"""Recordings as a run of moments, and what replaying them gave."""
