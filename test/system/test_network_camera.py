"""A match that is watched by a network camera with a password."""

from support.graph import run
from support.network_cameras import PASSWORD, HttpCamera
from support.pictures import Scene
from support.recordings import encoded

from robosoccer_bags.reader import Bag


def test_it_is_played_and_recorded_and_the_password_is_written_nowhere(tmp_path):
    with HttpCamera(encoded(".jpg", Scene().image), locked=True) as camera:
        flags = "--headless", "--duration", 2, "--record", tmp_path / "bag"
        result = run("match", "--camera", camera.url(password=PASSWORD), *flags)
    assert result.returncode == 0, result.stderr
    written = [(result.stdout + result.stderr).encode()]
    written += [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
    with Bag(tmp_path / "bag") as bag:
        assert bag.counts["/home/commands"] > 0
        assert bag.settings(tmp_path).camera.source == camera.url(password="***")
        written += [message.data for message in bag.messages()]
    assert not any(PASSWORD[:6].encode() in data for data in written)
