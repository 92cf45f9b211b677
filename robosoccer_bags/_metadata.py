"""metadata.yaml, which lists a bag's files and topics."""

from collections import Counter
from pathlib import Path
from typing import Any

import yaml

from robosoccer_bags.contents import BagTopic, Contents, span

METADATA = "metadata.yaml"

_ROOT = "rosbag2_bagfile_information"
# Version 9 spells QoS in words, but rosbag2 expects numbers in an MCAP file that it did not write.
_ROSBAG2_VERSION = 8
_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def describe(files: dict[str, Contents], notes: dict[str, str]) -> str:
    counts: Counter[BagTopic] = sum((each.counts for each in files.values()), Counter())
    information = {
        "version": _ROSBAG2_VERSION,
        "storage_identifier": "mcap",
        **_extent(list(files.values())),
        "topics_with_message_count": [
            {"topic_metadata": _topic_metadata(topic), "message_count": count}
            for topic, count in sorted(counts.items())
        ],
        "compression_format": "",
        "compression_mode": "",
        "relative_file_paths": list(files),
        "files": [{"path": name, **_extent([each])} for name, each in files.items()],
        "custom_data": notes,
        "ros_distro": "jazzy",
    }
    return yaml.dump({_ROOT: information}, Dumper=_DUMPER, sort_keys=False)


def read_listing(folder: Path) -> tuple[list[str], dict[str, str]]:
    """Returns the storage file names and the notes; both empty if it is absent or damaged."""
    try:
        information = yaml.safe_load((folder / METADATA).read_bytes())[_ROOT]
        names = [Path(path).name for path in information["relative_file_paths"]]
        return names, dict(information.get("custom_data") or {})
    except (OSError, yaml.YAMLError, KeyError, TypeError, ValueError):
        return [], {}


def _extent(files: list[Contents]) -> dict[str, Any]:
    start, end = span(files)
    return {
        "starting_time": {"nanoseconds_since_epoch": start},
        "duration": {"nanoseconds": end - start},
        "message_count": sum(each.counts.total() for each in files),
    }


def _topic_metadata(topic: BagTopic) -> dict[str, str]:
    return {
        "name": topic.name,
        "type": topic.type,
        "serialization_format": "cdr",
        "offered_qos_profiles": topic.qos,
        "type_description_hash": topic.type_hash,
    }
