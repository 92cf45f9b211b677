"""A Griffe extension that shows the comment beside a field as its text in the API reference."""

from typing import Any

import griffe


class FieldComments(griffe.Extension):
    def on_attribute_instance(self, *, attr: griffe.Attribute, **_: Any) -> None:
        comment = attr.lines[-1].partition("  # ")[2] if attr.lines else ""
        if comment and not attr.docstring and not comment.startswith(("noqa", "type:")):
            attr.docstring = griffe.Docstring(comment, parent=attr)
        if "class-attribute" not in attr.labels and attr.parent and attr.parent.is_class:
            attr.value = None  # how `__init__` computes it is no default
