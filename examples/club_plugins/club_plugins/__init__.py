"""Plug-ins that pyproject.toml registers with robosoccer."""
