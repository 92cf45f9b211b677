"""Draws the manual's pictures from the code and the simulator.

`python -m tools.pictures [FILE...]` redraws those files of docs/images, or all of them. It needs
what `./run test` installs, and Graphviz.
"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
IMAGES = ROOT / "docs" / "images"
