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
from robosoccer_core.ros.parameters import SettingParameters
from robosoccer_core.ros.polling import POLLED, deliver
from robosoccer_core.ros.topics import DIAGNOSTICS, Delivery, Topic, Value
from robosoccer_core.run_folder import StateStore
from robosoccer_core.settings import Settings, load_settings

_QUEUE_DEPTH = 100
_JOIN_TIMEOUT = 1.0  # s
_REPEAT_AFTER = 10.0  # s before the same complaint is logged again


@alias_members(wanted="has_subscribers")
class TypedPublisher(Generic[Value]):
    def __init__(self, publisher: Publisher, topic: Topic[Value]) -> None:
        self._publisher, self._write = publisher, topic.write

    @property
    def has_subscribers(self) -> bool:
        """Somebody subscribes. Check it before making what only people look at."""
        return bool(self._publisher.get_subscription_count())

    def publish(self, value: Value) -> None:
        self._publisher.publish(self._write(value))


@alias_members(
    afterwards="defer",
    complain="log_throttled",
    empty_mailboxes="poll",
    gives_way="yield_seconds",
    listen="subscribe",
    listen_promptly="subscribe_fast",
    mailbox="subscribe_polled",
    outlet="advertise",
    run_beside="start_thread",
    vet="validate_settings",
)
class SettingsNode(Node):
    """A node whose `settings` are the `config` file's, with its ROS parameters on top."""

    yield_seconds = 0.0
    """Seconds that it leaves a prompt message waiting, so that more hurried nodes go first."""

    def __init__(self, name: str, sections: Sequence[str]) -> None:
        super().__init__(name)
        self.closing = threading.Event()
        self.express: list[Subscription] = []
        self.mailboxes: list[Subscription] = []
        self.chores: list[Callable[[], None]] = []
        self._threads: list[threading.Thread] = []
        self._complained_at: dict[str, float] = {}
        config = self.option("config", "", "A settings file; empty for the game's preset")
        game = self.option("game", "", "The preset; empty for the one that the file names")
        self.lockstep: bool = self.option("lockstep", False, "Never skip a frame, as in a replay")
        memory = self.option("memory", "", "A folder for what should outlive a restart")
        self._memory = StateStore(expand_home(memory) if memory else None, self.get_name())
        self.settings = load_settings(game or None, Path(config) if config else None)
        self._changes: dict[str, Any] = self._memory.recall("settings") or {}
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
        """Run a blocking loop, which returns once `closing` is set, on a thread of its own.

        What it raises is raised again in the executor, so the node never lives on half dead.
        """
        raised: list[BaseException] = []

        def run() -> None:
            try:
                loop()
            except BaseException as error:
                raised.append(error)
                alarm.trigger()

        def raise_again() -> None:
            raise raised[0]

        alarm = self.create_guard_condition(raise_again)
        self._threads.append(threading.Thread(target=run, daemon=True))
        self._threads[-1].start()

    def option(self, name: str, default: Any, description: str) -> Any:
        """A parameter that is no setting, and is read once."""
        descriptor = ParameterDescriptor(description=description, read_only=True)
        return self.declare_parameter(name, default, descriptor).value

    def remember(self, what: str, value: Any) -> None:
        """Keep a JSON value, for `recall` after a restart within the same match."""
        try:
            self._memory.keep(what, value)
        except OSError as error:
            self.log_throttled(f"a restart would lose the {what}", str(error))

    def recall(self, what: str) -> Any:
        return self._memory.recall(what)

    def advertise(self, topic: Topic[Value]) -> TypedPublisher[Value]:
        qos = self._qos(topic.delivery)
        return TypedPublisher(self.create_publisher(topic.message_type, topic.name, qos), topic)

    def subscribe(self, topic: Topic[Value], callback: Callable[[Value], None]) -> Subscription:
        return self._subscribe(topic, self._receiver(topic, callback), None)

    def subscribe_fast(self, topic: Topic[Value], callback: Callable[[Value], None]) -> None:
        """As `subscribe`, for what comes with every frame. Call it only while the node is made."""
        self.express.append(self._subscribe(topic, self._receiver(topic, callback), POLLED))

    def subscribe_polled(self, topic: Topic[Value], callback: Callable[[Value], None]) -> None:
        """As `subscribe`, for what matters only at the next frame: see `poll`."""
        receive = self._receiver(topic, callback)
        self.mailboxes.append(self._subscribe(topic, receive, POLLED, _QUEUE_DEPTH))

    def defer(self, chore: Callable[[], None]) -> None:
        """From a prompt callback: do this in a moment, but after any prompt message that waits."""
        self.chores.append(chore)

    def poll(self) -> None:
        """Their messages wake nobody, and are all passed on, in order, by this."""
        for subscription in self.mailboxes:
            deliver(subscription)

    def _subscribe(
        self, topic: Topic[Any], receive: Any, group: Any, depth: int = 0
    ) -> Subscription:
        qos = self._qos(topic.delivery)
        # Acknowledging costs a tenth of a match's CPU, and within one machine nothing is lost.
        unacknowledged = topic.every_frame and group is POLLED and not self.settings.network.peers
        if (unacknowledged or topic.delivery is Delivery.PICTURES) and not self.lockstep:
            qos.reliability = ReliabilityPolicy.BEST_EFFORT
        qos.depth = max(qos.depth, depth)
        kind, name = topic.message_type, topic.name
        return self.create_subscription(kind, name, receive, qos, callback_group=group)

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
        """Log an error that may come with every frame, but only now and then."""
        now = time.monotonic()
        if now >= self._complained_at.get(trouble, now - _REPEAT_AFTER) + _REPEAT_AFTER:
            self._complained_at[trouble] = now
            self.get_logger().error(f"{trouble}: {detail}")

    def report_health(self, check: Callable[[], list[DiagnosticStatus]]) -> None:
        """Publish what `check` returns on /diagnostics, every second."""
        outlet = self.advertise(DIAGNOSTICS)

        def report() -> None:
            if outlet.has_subscribers:
                outlet.publish(DiagnosticArray(header=header(time.time(), ""), status=check()))

        self.create_timer(1.0, report)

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
        self.settings = self._with(declared)
        editable = self._as_parameters.editable
        self.set_parameters([each for each in editable(declared) if each not in declared])
        self.add_pre_set_parameters_callback(editable)
        self.add_on_set_parameters_callback(self._check)
        self.add_post_set_parameters_callback(self._adopt)

    def _with(self, parameters: Sequence[Parameter]) -> Settings:
        changes = self._as_parameters.values(parameters)
        colour = changes.pop("teams.colour", self.settings.teams.colour)
        changed = self.settings.changed(changes).with_absolute_paths(Path())
        return changed if colour == changed.teams.colour else changed.with_colour(colour)

    def _check(self, parameters: list[Parameter]) -> SetParametersResult:
        try:
            if self._as_parameters.values(parameters):
                self.validate_settings(self._with(parameters))
        except UserError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def _adopt(self, parameters: list[Parameter]) -> None:
        if changes := self._as_parameters.values(parameters):
            before, self.settings = self.settings, self._with(parameters)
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
