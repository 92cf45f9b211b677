"""Describes what users' programs can rely on, as lists of words that may only ever grow."""

import ast
import contextlib
import inspect
import pkgutil
import textwrap
from enum import Enum
from pathlib import Path

import typer
import yaml
from pydantic import BaseModel

RELEASED = yaml.safe_load((Path(__file__).parents[1] / "released" / "e57bafc.yaml").read_text())

_INHERITED = (BaseModel, Enum, tuple, str, int, Exception)


def flags(app):
    """Each command's options and arguments, by the words that call it."""

    def walk(command, words):
        yield (
            " ".join(words),
            [name for each in command.params for name in (*each.opts, *each.secondary_opts)],
        )
        for name, inner in getattr(command, "commands", {}).items():
            yield from walk(inner, [*words, name])

    return dict(walk(typer.main.get_command(app), ["robosoccer"]))


def python_name(name):
    """A function's parameters, or a class's and its public members, methods with theirs."""
    found = pkgutil.resolve_name(name)
    if not inspect.isclass(found):
        return [_parameters(found)] if inspect.isfunction(found) else []
    ours = [each for each in found.__mro__ if each.__module__.startswith("robosoccer")]
    names = {name for each in ours for name in (*vars(each), *_attributes(each))}
    names |= set(getattr(found, "__members__", ()))
    names -= {name for base in _INHERITED if issubclass(found, base) for name in dir(base)}
    members = [] if issubclass(found, Enum | BaseModel | Exception) else [_parameters(found)]
    for member in sorted(name for name in names if not name.startswith("_")):
        value = getattr(found, member, None)
        members.append(
            member + (_parameters(value) if inspect.isroutine(value) and callable(value) else "")
        )
    return members


def accepts(now, released):
    """Whether every call of the released `name(a, b=, *, c=)` still binds to today's."""
    (name, _, ours), (old_name, called, theirs) = now.partition("("), released.partition("(")
    if name != old_name or not called:
        return name == old_name
    (positional, keywords), (old_positional, old_keywords) = _split(ours), _split(theirs)
    added = {*positional[len(old_positional) :], *keywords} - {*old_keywords}
    kept = zip(positional, old_positional, strict=False)
    return (
        len(positional) >= len(old_positional)
        and all(new in (old, f"{old}=") for new, old in kept)
        and all({old, f"{old}="} & {*positional, *keywords} for old in old_keywords)
        and all(each.endswith("=") or each.startswith("*") for each in added)
    )


def _split(parameters):
    words = parameters.rstrip(")").split()
    star = words.index("*") if "*" in words else len(words)
    return words[:star], words[star + 1 :]


def _parameters(function):
    words = []
    with contextlib.suppress(ValueError):  # a built-in constructor has no signature
        for name, each in inspect.signature(function).parameters.items():
            if each.kind is each.KEYWORD_ONLY and "*" not in words:
                words.append("*")
            if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
                words.append("*args" if each.kind is each.VAR_POSITIONAL else "**keywords")
            elif name != "self":
                words.append(name + "=" * (each.default is not each.empty))
    return f"({' '.join(words)})"


def _attributes(cls):
    """Those that it annotates, or that its methods assign."""
    yield from vars(cls).get("__annotations__", ())
    for method in filter(inspect.isfunction, vars(cls).values()):
        with contextlib.suppress(OSError):  # a generated method has no source
            for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(method)))):
                stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
                if stored and getattr(node.value, "id", "") == "self":
                    yield node.attr
