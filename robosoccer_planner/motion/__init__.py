"""Turns a move into a command: within the rules, round obstacles, with grabbers and kicker."""
