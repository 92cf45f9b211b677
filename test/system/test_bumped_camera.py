"""A match whose camera is knocked: the robots stop, and play on once it is calibrated again."""

from support.aiming import shifted
from support.graph import Running, eventually
from support.network_cameras import HttpCamera
from support.pictures import Scene
from support.recordings import encoded

from robosoccer_core.ros import topics


def moving(sent):
    return any(any(robot.velocity) or robot.spin for robot in sent.commands.robots)


def test_play_goes_on_after_a_small_knock_and_stops_after_a_large_one():
    scene = Scene()
    with (
        HttpCamera(encoded(".jpg", scene.image)) as camera,
        Running("match", "--headless", "--camera", camera.url()) as match,
    ):
        watcher = match.watcher
        sent = watcher.listen(topics.COMMANDS_SENT)
        before = watcher.next(topics.CAMERA_MODEL, bool)
        watcher.tell_referee("start")
        watcher.next(topics.COMMANDS_SENT, moving)

        camera.picture = encoded(".jpg", shifted(scene.image, -14, 10))
        watcher.next(topics.CAMERA_MODEL, lambda model: model not in ("", before))
        match.line("The camera has moved")
        seen = watcher.next(topics.DETECTIONS, lambda seen: len(seen.robots) == 4)
        truth = {robot.id: robot.position for robot in scene.robots}
        assert max(robot.position.distance(truth[robot.id]) for robot in seen.robots) < 0.02
        watcher.next(topics.COMMANDS_SENT, moving)

        # A pitch that cannot be found again makes the stop last, however slow the machine is.
        camera.picture = encoded(".jpg", shifted(scene.image, 330, 0))
        watcher.next(topics.CAMERA_MODEL, lambda model: not model)
        watcher.next(topics.DETECTIONS, lambda seen: not (seen.ball or seen.robots))
        sent.clear()
        eventually(lambda: len(sent) >= 6 and not any(map(moving, list(sent)[-6:])), "a stop")
