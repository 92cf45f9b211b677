"""Turns a bag, a video or a folder of frames into the steps of a replay."""
