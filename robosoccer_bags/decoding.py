"""A bag's messages as ROS messages, and as plain data."""

import pkgutil
from collections.abc import Iterator
from typing import Any

from rclpy.serialization import deserialize_message

from robosoccer_bags.contents import BagMessage
from robosoccer_bags.reader import Bag
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState
from robosoccer_core.identity import Team
from robosoccer_core.ros import topics
from robosoccer_core.ros.topics import Topic, Value

NANOSECONDS = 10**9


def decoded(message: BagMessage, topic: Topic[Any] | None = None) -> Any:
    """Deserialises to the ROS message or, given its `topic`, to plain data."""
    if not message.data:
        raise UserError(f"the bag has a damaged message on {message.topic.name}")
    try:
        kind = pkgutil.resolve_name(message.topic.type.replace("/", "."))
        ros_message = deserialize_message(message.data, kind)
        return topic.read(ros_message) if topic else ros_message
    except (RuntimeError, ValueError, MemoryError) as error:
        raise UserError(f"the bag has a damaged message on {message.topic.name}: {error}") from None


def name_in(bag: Bag, topic: Topic[Any]) -> str | None:
    """Returns the topic's full name, in any namespace, if the bag has it with our type."""
    kind = f"/{topic.message_type.__name__}"
    fitting = (
        name
        for name, stored in bag.topics.items()
        if name.endswith(f"/{topic.name}") and stored.type.endswith(kind)
    )
    return min(fitting, key=len, default=None)


def values(bag: Bag, topic: Topic[Value]) -> Iterator[tuple[float, Value]]:
    """Yields each message's time, in s from the start of the bag, and its value.

    Damaged messages are skipped, and counted in `bag.damaged`.
    """
    name = name_in(bag, topic)
    for message in bag.messages([name] if name else []):
        try:
            value = decoded(message, topic)
        except UserError:
            bag.damaged += 1
        else:
            yield (message.time_ns - bag.start_ns) / NANOSECONDS, value


def goals(bag: Bag) -> Iterator[tuple[float, Team, GameState]]:
    """Yields each goal's time, in s from the start, its team, and the game state after it."""
    before: GameState | None = None
    for position, (_, game) in values(bag, topics.GAME_STATE):
        for team in Team:
            if before and game.score(team) > before.score(team):
                yield position, team, game
        before = game
