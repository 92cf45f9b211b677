"""Settings as one flat list, for ROS parameters, forms and the reference."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, get_args, get_origin

from pydantic.fields import FieldInfo

from robosoccer_core.settings.section import Section, choices_of


class ListedSetting(NamedTuple):
    name: str  # such as pitch.length
    value: Any  # as it would be in JSON
    description: str
    low: float | None
    high: float | None
    choices: tuple[str, ...]
    live: bool  # it may change while its node runs
    item: type | None  # of what it is a list


def list_settings(settings: Section, sections: Iterable[str] | None = None) -> list[ListedSetting]:
    listed = _walk(settings, settings.model_dump(mode="json"), "")
    if sections is None:
        return list(listed)
    wanted = tuple(f"{section}." for section in sections)
    return [setting for setting in listed if f"{setting.name}.".startswith(wanted)]


def _walk(section: Section, plain: dict[str, Any], prefix: str) -> Iterator[ListedSetting]:
    for key, field in type(section).model_fields.items():
        value = getattr(section, key)
        if isinstance(value, Section):
            yield from _walk(value, plain[key], f"{prefix}{key}.")
        elif isinstance(value, dict):
            for name, member in value.items():
                yield from _walk(member, plain[key][name], f"{prefix}{key}.{name}.")
        else:
            yield _listed(prefix + key, plain[key], field)


def _listed(name: str, value: Any, field: FieldInfo) -> ListedSetting:
    def bound(kind: str) -> float | None:
        return next((getattr(rule, kind) for rule in field.metadata if hasattr(rule, kind)), None)

    extra = field.json_schema_extra
    return ListedSetting(
        name,
        value,
        field.description or "",
        bound("ge"),
        bound("le"),
        tuple(map(str, choices_of(field))),
        live=isinstance(extra, dict) and bool(extra.get("live")),
        item=get_args(field.annotation)[0] if get_origin(field.annotation) is tuple else None,
    )
