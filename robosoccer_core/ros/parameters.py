"""Settings as declared ROS parameters."""

import array
from collections.abc import Iterable, Mapping
from typing import Any

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.parameter import Parameter

from robosoccer_core.settings import Settings
from robosoccer_core.settings.listing import ListedSetting, list_settings

_EMPTY_LISTS: dict[type | None, tuple[Parameter.Type, list[str]]] = {
    int: (Parameter.Type.INTEGER_ARRAY, []),
    str: (Parameter.Type.STRING_ARRAY, [""]),
}
"""rclpy takes a plain empty list for one of bytes, and rqt crashes when such a list is edited."""


class SettingParameters:
    """Translates the settings in `sections` to parameters, and back."""

    def __init__(self, settings: Settings, sections: Iterable[str]) -> None:
        self._listed = {each.name: each for each in list_settings(settings, sections)}

    def declarations(
        self, changes: Mapping[str, Any]
    ) -> list[tuple[str, Any, ParameterDescriptor]]:
        """Returns what `Node.declare_parameters` takes, with `changes` in place of the values."""
        return [
            (name, changes.get(name, each.value), _describe(each))
            for name, each in self._listed.items()
        ]

    def editable(self, parameters: Iterable[Parameter]) -> list[Parameter]:
        """Returns the same values, in the types from which rqt picks the right editor."""
        return [self._editable(each) for each in parameters]

    def values(self, parameters: Iterable[Parameter]) -> dict[str, Any]:
        return {each.name: _plain(each.value) for each in parameters if each.name in self._listed}

    def _editable(self, parameter: Parameter) -> Parameter:
        setting = self._listed.get(parameter.name)
        if not (setting and setting.live):
            return parameter
        if setting.item and _plain(parameter.value) == []:
            return Parameter(parameter.name, *_EMPTY_LISTS[setting.item])
        if isinstance(setting.value, float) and parameter.type_ is Parameter.Type.INTEGER:
            return Parameter(parameter.name, value=float(parameter.value))
        return parameter


def _plain(value: Any) -> Any:
    is_list = isinstance(value, list | tuple | array.array)
    return [each for each in value if each != ""] if is_list else value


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
