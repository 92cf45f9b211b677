import sys
from collections.abc import Callable
from functools import partial

from tools.pictures import IMAGES, diagrams, drawings, live, scenes

PICTURES: dict[str, Callable[[], bytes]] = {
    **{name: partial(diagrams.laid_out, dot) for name, dot in diagrams.DIAGRAMS.items()},
    **{name: lambda draw=draw: draw().encode() for name, draw in drawings.DRAWINGS.items()},
    **scenes.SCENES,
    **live.CAPTURES,
}

if unknown := set(sys.argv[1:]) - PICTURES.keys():
    sys.exit(f"There is no {', '.join(unknown)}; choose from {', '.join(PICTURES)}")
for name in sys.argv[1:] or PICTURES:
    print(name, (IMAGES / name).write_bytes(PICTURES[name]()), "bytes")
