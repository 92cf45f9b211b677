import asyncio
import contextlib
import http.client
import time

import aiohttp
import pytest

from robosoccer_console.board import REQUEST_TIMEOUT, STATE, Blackboard
from robosoccer_console.server import Server
from robosoccer_core.errors import UserError


def ask(site, method, path, headers=None, body=None):
    with contextlib.closing(
        http.client.HTTPConnection(site.url.removeprefix("http://"))
    ) as connection:
        connection.request(method, path, body, headers=headers or {})
        response = connection.getresponse()
        return response.status, response.read(), response.headers


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Host": "example.test", "Origin": "http://example.test"},
        {"Host": "localhost.example.test"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_strangers_are_refused(site, headers):
    assert ask(site, "POST", "/actions/release", headers)[0] == 403
    assert ask(site, "GET", "/stream", headers)[0] == 403
    assert ask(site, "GET", "/pictures/camera", headers)[0] == 403
    assert site.pressed == []


def test_the_page_is_welcome_through_a_tunnel(site):
    headers = {"Host": "localhost:9000", "Origin": "http://localhost:9000"}
    assert ask(site, "POST", "/actions/halt", headers)[0] == 204
    assert site.pressed == ["halt"]


def test_unknown_names_are_answered_with_the_known_ones(site):
    assert ask(site, "GET", "/pictures/x")[:2] == (404, b"no such picture; use camera, overlay")
    assert ask(site, "POST", "/actions/x")[0] == 404


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("[1]", "one JSON object"),
        (b"\xff{", "one JSON object"),
        ('{"call": "seek"}', "value: Missing"),
        ('{"call": "seek", "value": NaN}', "value: Input should be a finite"),
        ('{"call": "seek", "value": 1, "more": 2}', "more: Unexpected"),
    ],
)
def test_bad_arguments_are_named_and_nothing_is_done(site, body, cause):
    status, answer, _ = ask(site, "POST", "/actions/replay", body=body)
    assert (status, site.pressed) == (400, [])
    assert cause in answer.decode()


def test_off_loopback_every_route_needs_the_token(guarded_site):
    site, key = guarded_site, {"Authorization": f"Bearer {guarded_site.token}"}
    for query in ("", "?token=", "?token=wrong", "?token=%C3%A9"):
        for path in ("/", "/static/main.js", "/stream", "/pictures/camera"):
            assert ask(site, "GET", path + query)[0] == 403
        assert ask(site, "POST", f"/actions/start{query}")[0] == 403
    assert ask(site, "POST", "/actions/start", key | {"Host": "example.test"})[0] == 403
    assert ask(site, "POST", "/actions/start", key | {"Origin": "http://example.test"})[0] == 403
    assert ask(site, "POST", "/actions/halt", key)[0] == 204
    assert site.pressed == ["halt"]


def test_a_weak_token_is_refused():
    with pytest.raises(UserError, match="ROBOSOCCER_CONSOLE_TOKEN must be 12 or more"):
        Server(Blackboard(), {}, 0, host="127.0.0.2", token="secret")


def test_a_taken_port_picks_another(site):
    with contextlib.closing(type(site)()) as second:
        second.port = site.port
        second.open()
        assert second.port != site.port
        assert ask(second, "GET", "/")[0] == 200


def test_a_slow_reader_gets_only_the_newest_of_what_changed(site):
    async def read_slowly():
        async with aiohttp.ClientSession() as http, http.ws_connect(f"{site.url}/stream") as stream:
            await stream.send_str("next")
            assert "setup" in await stream.receive_json()
            for frame in range(5):
                site.board.post(frame=frame)
                await asyncio.sleep(0.05)  # long enough for a server that pushes to have pushed
            await stream.send_str("next")
            return await stream.receive_json()

    assert asyncio.run(read_slowly()) == {"frame": 4}


def test_a_picture_is_sent_once_and_wanted_only_for_a_while(site):
    site.board.post_picture("camera", b"old")
    site.board.post_picture("camera", b"new")
    before = time.monotonic()
    _, body, headers = ask(site, "GET", "/pictures/camera")
    assert body == b"new"
    assert ask(site, "GET", f"/pictures/camera?seen={headers['Picture-Serial']}")[0] == 204
    wanted = [
        name for name in ("camera", "overlay", STATE) if site.board.is_requested(name, before)
    ]
    assert wanted == ["camera"]
    assert not site.board.is_requested("camera", time.monotonic() + REQUEST_TIMEOUT)


def test_a_page_includes_shared_files_and_names_one_that_is_missing(site, tmp_path):
    page = tmp_path / "crates.html"
    page.write_bytes(b'<!--#include file="brand.html" --><p>caf\xe9')
    with contextlib.closing(type(site)(page=str(page))) as own:
        own.open()
        status, body, _ = ask(own, "GET", "/")
        assert status == 200
        assert b'id="connection"' in body
        assert body.endswith(b"<p>caf\xe9")
        page.write_text('<!--#include file="crate.html" -->')
        assert ask(own, "GET", "/")[:2] == (404, b"cannot read crate.html")
