"""Tracking, prediction and the referee."""
