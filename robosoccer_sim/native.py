"""Builds C sources into a shared library, once, in the user's cache folder."""

import ctypes
import hashlib
import os
import platform
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.resources import cache_directory

_FLAGS = ("-std=c99", "-O2", "-shared", "-fPIC")
_GET_A_COMPILER = (
    "install one (Debian and Ubuntu: `sudo apt install build-essential`; "
    "Fedora: `sudo dnf install gcc`), or name it in the CC environment variable"
)


def load_library(name: str, folders: Sequence[Path], flags: Sequence[str] = ()) -> ctypes.CDLL:
    """Every C file in `folders` as one library. `flags` come last, so they may name libraries."""
    files = [file for folder in folders for file in sorted(folder.glob("*.[ch]"))]
    if not files:
        raise UserError(f"there are no C sources in {folders[0]}; reinstall robosoccer")
    digest = hashlib.sha256(repr((platform.machine(), platform.libc_ver(), _FLAGS, flags)).encode())
    for file in files:
        digest.update(file.name.encode() + b"\0" + file.read_bytes() + b"\0")
    library = cache_directory() / f"{name}-{digest.hexdigest()[:16]}.so"
    includes = [f"-I{folder}" for folder in folders]
    sources = [str(file) for file in files if file.suffix == ".c"]
    try:
        if not library.exists():
            compile_to(library, [*_FLAGS, *includes, *sources, *flags])
        return ctypes.CDLL(str(library))
    except OSError as error:
        raise UserError(
            f"cannot build or load {library}: {error.strerror or error}; delete it if it is there, "
            "or set XDG_CACHE_HOME to a folder where you can write and run programs"
        ) from None


def c_compiler() -> list[str]:
    """The command that runs the system's C compiler."""
    named = shlex.split(os.environ.get("CC", ""))
    for command in [named] if named else [["cc"], ["gcc"], ["clang"]]:
        if shutil.which(command[0]):
            return command
    missing = f"CC names '{named[0]}', which is not there" if named else "none was found"
    raise UserError(f"simulated robots need a C compiler, and {missing}; {_GET_A_COMPILER}")


def compile_to(library: Path, arguments: list[str]) -> None:
    """Builds aside and renames, so that a concurrent build never loads half a file."""
    compiler = c_compiler()
    library.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=library.parent, prefix=".building-") as folder:
        draft = Path(folder) / library.name
        command = [*compiler, "-o", str(draft), *arguments]
        result = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if result.returncode:
            raise UserError(
                f"{compiler[0]} could not build {library.name}:\n{result.stderr.strip()}\n"
                f"Correct the source or, if the compiler is incomplete, {_GET_A_COMPILER}"
            )
        draft.replace(library)
