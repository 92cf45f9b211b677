"""The parts of the detector. `robosoccer_vision.detector.Detector` puts them together.

Pixels are complex numbers here, x + yj, and so are points on a plate, forward + left j.
"""
