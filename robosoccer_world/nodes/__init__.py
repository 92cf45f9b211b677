"""The world and referee nodes."""
