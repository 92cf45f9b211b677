"""What one humanoid believes and decides. Start at `interface.py`, then `player.py`."""
