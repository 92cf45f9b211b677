"""The base of every node: settings as parameters, and topics that carry plain data."""

import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Generic

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult
from rclpy.exceptions import ParameterException
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.publisher import Publisher
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.subscription import Subscription

from robosoccer_core.aliases import alias_members
from robosoccer_core.errors import UserError
from robosoccer_core.paths import expand_home
from robosoccer_core.ros.conversions import header
from robosoccer_core.ros.executor import WAIT_SET, PolledSubscription, create_trigger, executor_kind
from robosoccer_core.ros.parameters import SettingParameters
from robosoccer_core.ros.topics import DIAGNOSTICS, Delivery, Topic, Value
from robosoccer_core.run_folder import StateStore
from robosoccer_core.settings import Settings, load_settings

_QUEUE_DEPTH = 100
_JOIN_TIMEOUT = 1.0  # s
_LOG_PERIOD = 10.0  # s before the same error is logged again
_HEALTH_PERIOD = 1.0  # s


@alias_members(wanted="has_subscribers")
class TypedPublisher(Generic[Value]):
    """Publishes plain data, converted to the topic's message type."""

    def __init__(self, publisher: Publisher, topic: Topic[Value]) -> None:
        self._publisher, self._write = publisher, topic.write

    @property
    def has_subscribers(self) -> bool:
        """Whether anybody subscribes. Check it before making what only people look at."""
        return bool(self._publisher.get_subscription_count())

    def publish(self, value: Value) -> None:
        self._publisher.publish(self._write(value))


@alias_members(
    afterwards="defer",
    chores="deferred",
    complain="log_throttled",
    empty_mailboxes="poll",
    express="fast_subscriptions",
    gives_way="yield_seconds",
    listen="subscribe",
    listen_promptly="subscribe_fast",
    mailbox="subscribe_polled",
    mailboxes="polled_subscriptions",
    outlet="advertise",
    run_beside="start_thread",
    vet="validate_settings",
)
class SettingsNode(Node):
    """A node whose `settings` are the `config` file's, with its ROS parameters on top."""

    yield_seconds = 0.0
    """Seconds to wait before a fast callback, so that more urgent nodes get the cores first."""

    def __init__(self, name: str, sections: Sequence[str]) -> None:
        super().__init__(name)
        self.closing = threading.Event()
        self.fast_subscriptions: list[PolledSubscription] = []
        self.polled_subscriptions: list[PolledSubscription] = []
        self.deferred: list[Callable[[], None]] = []
        self._threads: list[threading.Thread] = []
        self._logged_at: dict[str, float] = {}
        config = self.option("config", "", "A settings file; empty for the game's preset")
        game = self.option("game", "", "The preset; empty for the one that the file names")
        self.lockstep: bool = self.option("lockstep", False, "Never skip a frame, as in a replay")
        memory = self.option("memory", "", "A folder for what should outlive a restart")
        self._state_store = StateStore(expand_home(memory) if memory else None, self.get_name())
        self.settings = load_settings(game or None, Path(config) if config else None)
        self._changes: dict[str, Any] = self.recall("settings") or {}
        self._as_parameters = SettingParameters(self.settings, sections)
        self._declare_settings()

    def reconfigure(self, before: Settings) -> None:
        """Called once a live setting has changed."""

    def validate_settings(self, settings: Settings) -> None:
        """Raise a UserError to refuse a change that the settings' own checks allow."""

    def close(self) -> None:
        """Called before the node is destroyed, while it can still publish."""
        self.closing.set()
        for thread in self._threads:
            thread.join(_JOIN_TIMEOUT)

    def start_thread(self, loop: Callable[[], None]) -> None:
        """Runs a blocking loop, which returns once `closing` is set, on a thread of its own.

        What it raises is raised again in the executor, so the node never lives on half dead.
        """
        raised: list[BaseException] = []

        def run() -> None:
            try:
                loop()
            except BaseException as error:
                raised.append(error)
                trigger()

        def raise_again() -> None:
            raise raised[0]

        trigger = create_trigger(self, raise_again)
        self._threads.append(threading.Thread(target=run, daemon=True))
        self._threads[-1].start()

    def option(self, name: str, default: Any, description: str) -> Any:
        """Declares a read-only parameter that is not a setting, and returns its value."""
        descriptor = ParameterDescriptor(description=description, read_only=True)
        return self.declare_parameter(name, default, descriptor).value

    def remember(self, what: str, value: Any) -> None:
        """Stores a JSON value, for `recall` after a restart within the same match."""
        try:
            self._state_store.save(what, value)
        except OSError as error:
            self.log_throttled(f"a restart would lose the {what}", str(error))

    def recall(self, what: str) -> Any:
        return self._state_store.load(what)

    def advertise(self, topic: Topic[Value]) -> TypedPublisher[Value]:
        qos = self._qos(topic.delivery)
        return TypedPublisher(self.create_publisher(topic.message_type, topic.name, qos), topic)

    def subscribe(self, topic: Topic[Value], callback: Callable[[Value], None]) -> Subscription:
        """Calls `callback` with each message of `topic`, as plain data."""
        receive, qos = self._receiver(topic, callback), self._subscriber_qos(topic)
        return self.create_subscription(topic.message_type, topic.name, receive, qos)

    def subscribe_fast(self, topic: Topic[Value], callback: Callable[[Value], None]) -> None:
        """Subscribes with the least delay, to what comes with every frame. Only in `__init__`."""
        self.fast_subscriptions.append(self._polled(topic, callback))

    def subscribe_polled(self, topic: Topic[Value], callback: Callable[[Value], None]) -> None:
        """Subscribes to what matters only at the next frame. Its messages may wait for `poll`."""
        self.polled_subscriptions.append(self._polled(topic, callback, _QUEUE_DEPTH))

    def poll(self) -> None:
        """Runs each polled subscription's callback on its waiting messages, oldest first."""
        for subscription in self.polled_subscriptions:
            subscription.poll()

    def defer(self, chore: Callable[[], None]) -> None:
        """From a fast callback: runs `chore` within 2 ms, after any fast message that waits."""
        if executor_kind() == WAIT_SET:
            self.deferred.append(chore)
        else:
            self.executor.create_task(chore)

    def _polled(
        self, topic: Topic[Value], callback: Callable[[Value], None], depth: int = 0
    ) -> PolledSubscription:
        qos = self._subscriber_qos(topic, polled=True)
        qos.depth = max(qos.depth, depth)
        options = {"msg_type": topic.message_type, "topic": topic.name, "qos_profile": qos}
        return PolledSubscription(self, self._receiver(topic, callback), **options)

    def _subscriber_qos(self, topic: Topic[Any], polled: bool = False) -> QoSProfile:
        qos = self._qos(topic.delivery)
        # Acknowledging costs a tenth of a match's CPU, and within one machine nothing is lost.
        unacknowledged = topic.every_frame and polled and not self.settings.network.peers
        if (unacknowledged or topic.delivery is Delivery.PICTURES) and not self.lockstep:
            qos.reliability = ReliabilityPolicy.BEST_EFFORT
        return qos

    def _receiver(
        self, topic: Topic[Value], callback: Callable[[Value], None]
    ) -> Callable[[Any], None]:
        def receive(message: Any) -> None:
            try:
                value = topic.read(message)
            except ValueError as error:
                self.log_throttled(f"ignoring a message on {topic.name}", str(error))
            else:
                callback(value)

        return receive

    def log_throttled(self, trouble: str, detail: str) -> None:
        """Logs an error, but the same `trouble` at most every 10 s."""
        now = time.monotonic()
        if now >= self._logged_at.get(trouble, now - _LOG_PERIOD) + _LOG_PERIOD:
            self._logged_at[trouble] = now
            self.get_logger().error(f"{trouble}: {detail}")

    def report_health(self, check: Callable[[], list[DiagnosticStatus]]) -> None:
        """Publishes what `check` returns on /diagnostics, every second."""
        publisher = self.advertise(DIAGNOSTICS)

        def report() -> None:
            if publisher.has_subscribers:
                publisher.publish(DiagnosticArray(header=header(time.time(), ""), status=check()))

        self.create_timer(_HEALTH_PERIOD, report)

    def _qos(self, delivery: Delivery) -> QoSProfile:
        # In lock-step the first frame must reach a node that has not been discovered yet.
        latched = delivery is Delivery.LATCHED or (self.lockstep and delivery is Delivery.NEWEST)
        return QoSProfile(
            depth=_QUEUE_DEPTH if delivery is Delivery.QUEUED else 1,
            durability=DurabilityPolicy.TRANSIENT_LOCAL if latched else DurabilityPolicy.VOLATILE,
        )

    def _declare_settings(self) -> None:
        try:
            declared = self.declare_parameters("", self._as_parameters.declarations(self._changes))
        except ParameterException as error:
            raise UserError(str(error)) from None
        self.settings = self._settings_with(declared)
        # rclpy runs no pre-set callback while declaring.
        editable = self._as_parameters.editable
        self.set_parameters([each for each in editable(declared) if each not in declared])
        self.add_pre_set_parameters_callback(editable)
        self.add_on_set_parameters_callback(self._check)
        self.add_post_set_parameters_callback(self._apply)

    def _settings_with(self, parameters: Sequence[Parameter]) -> Settings:
        changes = self._as_parameters.values(parameters)
        colour = changes.pop("teams.colour", self.settings.teams.colour)
        changed = self.settings.changed(changes).with_absolute_paths(Path())
        return changed if colour == changed.teams.colour else changed.with_colour(colour)

    def _check(self, parameters: list[Parameter]) -> SetParametersResult:
        try:
            if self._as_parameters.values(parameters):
                self.validate_settings(self._settings_with(parameters))
        except UserError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def _apply(self, parameters: list[Parameter]) -> None:
        if changes := self._as_parameters.values(parameters):
            before, self.settings = self.settings, self._settings_with(parameters)
            self._changes |= changes
            self.remember("settings", self._changes)
            self.reconfigure(before)


def health(name: str, problem: str | None, **values: object) -> DiagnosticStatus:
    return DiagnosticStatus(
        name=name,
        hardware_id=name,
        level=DiagnosticStatus.ERROR if problem else DiagnosticStatus.OK,
        message=problem or "OK",
        values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
    )
