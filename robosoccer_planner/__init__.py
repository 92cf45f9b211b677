"""From the tracked world to commands for one team."""
