"""Getting a real pitch ready: its settings file, its checks and its robots' wiring."""
