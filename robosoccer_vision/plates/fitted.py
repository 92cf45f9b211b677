"""The base of the patterns that are found by fitting their shapes to the picture."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from robosoccer_core.plates import PlatePattern, PlateSighting

if TYPE_CHECKING:
    from robosoccer_core.camera_model import CameraModel
    from robosoccer_core.frame import Image
    from robosoccer_core.settings import Settings
    from robosoccer_vision.detection.colour import Colours
    from robosoccer_vision.detection.plates import PlateReader


class FittedPattern(PlatePattern):
    """The adaptive detector follows these plates by their readers, which outruns `find`."""

    @abstractmethod
    def readers(self, colours: Colours) -> Sequence[PlateReader]:
        """Returns a reader for clear plates, and then those that read what it misses."""

    def find(self, image: Image, camera: CameraModel, settings: Settings) -> list[PlateSighting]:
        from robosoccer_vision.detection.colour import Colours
        from robosoccer_vision.detection.plates import PlateFinder
        from robosoccer_vision.detection.view import View

        view = View(camera, settings, settings.plates.height, bounded=True)
        colours = Colours(green_floor=self.expects_green_floor(settings))
        colours.adapt(view.floor(image))
        finder = PlateFinder(self, self.readers(colours), view, settings.rules.team_size, [])
        plates = finder.search(image, [view.window(image)], [], finder.expected, thorough=True)
        return [plate.sighting() for plate in plates]
