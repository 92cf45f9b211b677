"""Every released topic, service, parameter, route and JSON key is there in a running graph."""

import http.client
import re
from contextlib import closing
from pathlib import Path

import pytest
from rcl_interfaces.srv import ListParameters
from support.graph import Running, eventually, run_json
from support.surface import RELEASED

WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture(autouse=True)
def in_the_repository(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])


@pytest.mark.parametrize("command", RELEASED["graphs"])
def test_a_graph_keeps_its_topics_services_and_parameters(command):
    released = RELEASED["graphs"][command]
    with Running(*command.split()) as graph:
        node, missing = graph.watcher.node, dict(released["topics_and_services"])

        def all_found():
            for name, types in (
                node.get_topic_names_and_types() + node.get_service_names_and_types()
            ):
                if missing.get(name) in types:
                    del missing[name]
            return not missing

        eventually(all_found, missing)
        for name, sections in released["parameters"].items():
            listed = graph.watcher.call(ListParameters, f"{name}/list_parameters").result.names
            assert set(sections) <= {each.partition(".")[0] for each in listed}, name


def test_the_console_keeps_its_routes(tmp_path):
    (config := tmp_path / "pitch.yaml").write_text("console: {port: 0}")
    with Running("match", "--config", config) as match:
        address = re.search(r"http://([\d.:]+)", match.line("http://"))[1]

        def status(method, path):
            with closing(http.client.HTTPConnection(address)) as connection:
                connection.request(method, path, headers=WEBSOCKET if path == "/stream" else {})
                return connection.getresponse().status

        for route, expected in RELEASED["routes"].items():
            eventually(lambda r=route, e=expected: status(*r.split()) == e, route)


@pytest.mark.parametrize("command", RELEASED["json"])
def test_a_command_keeps_its_json_keys(command):
    assert set(RELEASED["json"][command]) <= set(keys(run_json(*command.split())))


def keys(value, prefix=""):
    if isinstance(value, list):
        for each in value:
            yield from keys(each, prefix)
    elif isinstance(value, dict):
        for key, each in value.items():
            yield prefix + key
            yield from keys(each, f"{prefix}{key}.")
