"""Wire formats, with no I/O. docs/reference/protocols.md describes them."""
