"""The parts of the adaptive detector, which `detectors/adaptive.py` puts together.

Pixels are complex numbers here, x + yj, and so are points on a plate, forward + left j.
"""
