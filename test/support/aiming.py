"""A picture as its camera would have taken it if it were aimed elsewhere."""

import math

import cv2
import numpy as np


def shifted(image, right, down):
    move = np.array([[1.0, 0, right], [0, 1, down]])
    return cv2.warpAffine(image, move, image.shape[1::-1], borderMode=cv2.BORDER_REPLICATE)


def turned(image, degrees, axis, zoom=1.0):
    """Tilted about a line `axis` degrees from the picture's x, and centred; and the homography."""
    height, width = image.shape[:2]
    focal, axis = 0.85 * width, math.radians(axis)
    turn = cv2.Rodrigues(math.radians(degrees) * np.array([math.cos(axis), math.sin(axis), 0]))[0]
    x, y = (width / 2, height / 2) - zoom * focal * turn[:2, 2] / turn[2, 2]
    before = np.array([[focal, 0, width / 2], [0, focal, height / 2], [0, 0, 1]])
    after = np.array([[zoom * focal, 0, x], [0, zoom * focal, y], [0, 0, 1]])
    warp = after @ turn @ np.linalg.inv(before)
    return cv2.warpPerspective(image, warp, (width, height)), warp
