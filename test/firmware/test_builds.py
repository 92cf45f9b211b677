"""The core under the sanitizers, under avr-gcc, and through the library builder."""

import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support.tools import needs, needs_avr_gcc

from robosoccer_core.errors import UserError
from robosoccer_core.resources import share_directory
from robosoccer_sim.mcu.native import c_compiler, load_library

CORE = share_directory() / "firmware" / "core"
STRICT_BUILD = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", f"-I{CORE}"]
STRICT_BUILD += sorted(CORE.glob("*.c"))
AVR_GCC = ["avr-gcc", "-mmcu=atmega328p", "-Os"]
UNO_FLASH, UNO_RAM = 32256, 2048


def output_of(*command):
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    return result.stdout + result.stderr


def fuzzer(folder, compiler, rounds):
    source, program = Path(__file__).with_name("fuzz.c"), folder / f"fuzz-{Path(compiler[0]).name}"
    output_of(*compiler, *STRICT_BUILD, f"-DROUNDS={rounds}", source, "-o", program)
    return program


def test_fuzzing_finds_no_bad_access_or_overflow(tmp_path):
    sanitizers = ["-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    _, percent_driving = output_of(fuzzer(tmp_path, c_compiler() + sanitizers, 2000)).split()
    assert int(percent_driving) > 10


def test_an_avr_with_its_16_bit_int_gives_the_same_outputs(tmp_path):
    needs_avr_gcc()
    needs("simavr", "simavr")
    expected = output_of(fuzzer(tmp_path, c_compiler(), 12)).strip()
    image = fuzzer(tmp_path, AVR_GCC, 12)
    assert expected in output_of("simavr", "-m", "atmega328p", "-f", "16000000", image)


def test_the_core_leaves_half_of_an_uno_free(tmp_path):
    needs_avr_gcc()
    main, image = tmp_path / "main.c", tmp_path / "core.elf"
    main.write_text('#include "rs_robot.h"\nrs_robot robot;\nint main(void) { return 0; }\n')
    output_of(*AVR_GCC, *STRICT_BUILD, main, "-o", image)
    text, data, bss = map(int, output_of("avr-size", image).splitlines()[1].split()[:3])
    assert text + data < UNO_FLASH / 2
    assert data + bss < UNO_RAM / 2
    assert "malloc" not in output_of("avr-nm", image)


def load(folder):
    files = {file.name: file.read_bytes() for file in sorted(folder.glob("*.[ch]"))}
    return load_library("answer", files)


@pytest.fixture
def sources(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "my caché"))
    (tmp_path / "answer.c").write_text('#include "answer.h"\nint answer(void) { return ANSWER; }\n')
    (tmp_path / "answer.h").write_text("#define ANSWER 1\n")
    return tmp_path


def test_a_library_is_rebuilt_only_when_a_source_changes(sources, monkeypatch):
    assert load(sources).answer() == 1
    with monkeypatch.context() as patch:
        patch.setenv("CC", "no-such-compiler")
        assert load(sources).answer() == 1
    (sources / "answer.h").write_text("#define ANSWER 2\n")
    assert load(sources).answer() == 2


def test_concurrent_builds_leave_one_whole_library(sources):
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: load(sources).answer(), range(4)))
    assert answers == [1] * 4
    assert len(list((sources / "my caché" / "robosoccer").glob("*/*"))) == 1


@pytest.mark.parametrize(
    ("variable", "value", "remedy"),
    [
        ("CC", "no-such-compiler", "apt install"),
        ("CC", "false", "could not build"),
        ("XDG_CACHE_HOME", "/dev/null", "XDG_CACHE_HOME"),
    ],
)
def test_a_failed_build_names_the_remedy(sources, monkeypatch, variable, value, remedy):
    monkeypatch.setenv(variable, value)
    with pytest.raises(UserError, match=remedy):
        load(sources)
