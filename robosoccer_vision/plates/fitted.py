"""The base of the patterns that are found by fitting their shapes to the picture."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from robosoccer_core.plates import PlatePattern, PlateSighting

if TYPE_CHECKING:
    from robosoccer_core.camera_model import CameraModel
    from robosoccer_core.frame import Image
    from robosoccer_core.settings import Settings


class FittedPattern(PlatePattern):
    """The adaptive detector follows these plates by their readers, which outruns `find`."""

    readers: tuple[str, ...]
    """Each `PlateReader`, as `module:Class`: one for clear plates, then those for the rest."""

    def find(
        self, image: Image, camera: CameraModel, settings: Settings
    ) -> Iterator[PlateSighting]:
        from robosoccer_vision.detection.colour import Colours
        from robosoccer_vision.detection.patches import as_vec
        from robosoccer_vision.detection.plates import PlateFinder
        from robosoccer_vision.detection.view import PitchView, SearchContext

        view = PitchView(camera, settings, settings.plates.height, bounded=True)
        colours = Colours(green_floor=self.expects_green_floor(settings))
        colours.adapt(view.floor(image))
        context = SearchContext(self, colours, view, [])
        finder = PlateFinder(context, self.readers, settings.rules.team_size)
        plates = finder.search(image, [view.window(image)], [], finder.expected, thorough=True)
        for robot, pose, confidence, *_ in plates:
            centre, front = pose.pixel, pose.moved(self.size[0] / 2).pixel
            yield PlateSighting(robot, as_vec(centre), as_vec(front), confidence)
