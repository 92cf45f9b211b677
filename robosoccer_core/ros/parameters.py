"""Settings as declared ROS parameters."""

from collections.abc import Iterable
from typing import Any

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor

from robosoccer_core.settings import Settings
from robosoccer_core.settings.listing import ListedSetting, list_settings


def declarations(
    settings: Settings, sections: Iterable[str]
) -> list[tuple[str, Any, ParameterDescriptor]]:
    """What `Node.declare_parameters` takes, for every setting in `sections`."""
    return [(each.name, each.value, _describe(each)) for each in list_settings(settings, sections)]


def _describe(setting: ListedSetting) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(
        description=setting.description,
        read_only=not setting.live,
        # So that 3 will do for 3.0. The settings check the type.
        dynamic_typing=True,
    )
    low, high = setting.low, setting.high
    if setting.choices:
        descriptor.additional_constraints = f"One of: {', '.join(setting.choices)}"
    elif low is not None and high is not None:
        if isinstance(setting.value, float):
            bounds = FloatingPointRange(from_value=float(low), to_value=float(high))
            descriptor.floating_point_range = [bounds]
        elif isinstance(setting.value, int):
            descriptor.integer_range = [IntegerRange(from_value=int(low), to_value=int(high))]
    return descriptor
