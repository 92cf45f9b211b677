"""Wire formats, with no I/O. docs/protocols.md describes them."""
