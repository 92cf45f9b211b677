"""Every number that shapes play has a name, so that it can be found and tuned."""

import ast
from pathlib import Path

import pytest

import robosoccer_planner

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)


def is_arithmetic(number):
    """0 and 1, and the whole number 2, as in a half or a double."""
    return number in (0, 1) or (number == 2 and isinstance(number, int))


def bare_numbers(node, in_function=False):
    """Yields the line and value of each other number in a function, indices and powers aside."""
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        if in_function and not is_arithmetic(node.value):
            yield node.lineno, node.value
        return
    children = ast.iter_child_nodes(node)
    if isinstance(node, ast.Subscript):
        children = [node.value]
    elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        children = [node.left]
    for child in children:
        yield from bare_numbers(child, in_function or isinstance(node, FUNCTIONS))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("def near(gap): return gap < 0.5", [0.5]),
        ("def go(speed=-3): ...", [3]),
        ("ROW = lambda now: 2.0", [2.0]),
        ("GAP = 0.5\ndef near(gaps): return max(gaps[3] / 2, 0.0) ** 3 < GAP - 1", []),
    ],
)
def test_bare_numbers_are_told_from_arithmetic(source, expected):
    assert [value for _, value in bare_numbers(ast.parse(source))] == expected


def test_no_function_of_the_planner_holds_a_bare_number():
    found = [
        f"{path}:{line}: {value}"
        for path in Path(robosoccer_planner.__file__).parent.rglob("*.py")
        for line, value in bare_numbers(ast.parse(path.read_bytes()))
    ]
    assert not found, "name each in the brain's Params or as a module constant, with its unit"
