"""Runs the `ovoid` command of this package, which does all reading, checking and computing."""

from __future__ import annotations

import csv
import functools
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from types import FrameType
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ComputationError, InputError, OvoidWarning, ResultWarning
from .keywords import Option, find_option, option_words, options_in, with_keywords
from .values import as_array, cells, floats, plain

FileName = Union[str, "os.PathLike[str]"]
Table = Union[FileName, Mapping[str, ArrayLike], NDArray[np.void]]

BINARIES = Path(__file__).with_name("bin")
PROGRAM = str(BINARIES / "ovoid")
BAD_INPUT = 2  # the command's exit status
DOUBT = "warning: "

# Its input ends only if the script dies, by whatever signal. It then stops the command, and tidies.
GUARD = 'read -r pid && { read -r _; kill "$pid"; }; rm -rf -- "$1"'
# The command gives the guard its number itself, as the script may die the moment it has started it.
LAUNCH = 'echo $$ >&0; exec "$@" </dev/null'


@functools.cache
def options_of(command: str) -> dict[str, Option]:
    return options_in(subprocess.check_output([PROGRAM, command, "--help"], text=True))


def is_file(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def warn(note: str) -> None:
    """At the user's line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(note, ResultWarning if note.startswith(DOUBT) else OvoidWarning, level)


class Call:
    """One run of the command. Arrays and dicts reach it as files in a temporary folder."""

    def __init__(self, command: str) -> None:
        self.command = command
        self.known = options_of(command)
        self.words = [PROGRAM, command]

    def __enter__(self) -> Call:
        self.folder = tempfile.mkdtemp(prefix="ovoid_")
        self.guard = subprocess.Popen(["/bin/sh", "-c", GUARD, "guard", self.folder], bufsize=0,
                                      stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                                      stderr=subprocess.DEVNULL, start_new_session=True)
        self.has_ended = False
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        with self.guard:
            if self.has_ended:
                self.guard.kill()

    def option(self, name: str) -> Option:
        option = find_option(self.command, self.known, name)
        if option.name == "output" and self.command != "adopt":
            raise InputError("there is no option `output`: the results are returned. Save those.")
        return option

    def add_options(self, options: Mapping[str, object]) -> None:
        for name, value in options.items():
            self.words += option_words(self.option(name), value)

    def write(self, name: str, text: str) -> str:
        file = Path(self.folder, name)
        file.write_text(text, encoding="utf-8", errors="replace")
        return str(file)

    def file(self, file: Any, label: str) -> str:
        if not is_file(file):
            raise InputError(f"{label} is of the type {type(file).__name__}. Give a file's name.")
        name = os.fsdecode(file)
        return os.path.join(".", name) if name.startswith("-") else name

    def material(self, material: object, label: str) -> str:
        if is_file(material):
            return self.file(material, label)
        if not isinstance(material, Mapping):
            raise InputError(f"{label} is of the type {type(material).__name__}. Give a file's "
                             "name, a dict or a Material.")
        try:
            text = json.dumps(material, default=plain, ensure_ascii=False, indent=0)
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"{label}: {error}. Give a material file's fields.") from None
        return self.write(label + ".yaml", text)

    def table(self, table: Any, label: str) -> str:
        """A data frame will do too."""
        if is_file(table):
            return self.file(table, label)
        titles = table.keys() if hasattr(table, "keys") else as_array(label, table).dtype.names
        if titles is None:
            raise InputError(f"{label}: the columns have no names. Give {{'e11': values, ...}}.")
        columns = {str(title): cells(f"{label}: column {title}", table[title])
                   for title in titles}
        lengths = {str(title): len(table[title]) for title in titles if np.ndim(table[title])}
        if len(set(lengths.values())) > 1:
            raise InputError(f"{label}: the columns differ in length, {lengths}. Make them equal.")
        for title in columns.keys() - lengths.keys():  # one value, for every row
            columns[title] *= max(lengths.values(), default=1)
        with Path(self.folder, label + ".csv").open("w", encoding="utf-8", errors="replace",
                                                    newline="") as stream:
            csv.writer(stream).writerows([columns.keys(), *zip(*columns.values())])
        return stream.name

    def row_values(self, values: object, label: str) -> str:
        """After an empty line, so that lines count as they do in a table."""
        array = floats(label, values)
        if array.ndim != 1:
            raise InputError(f"{label} has the shape {array.shape}. Give one value for each row.")
        return self.write(label + ".csv", "".join(f"\n{value!r}" for value in array.tolist()))

    def tidy(self, messages: str) -> str:
        """Names an array by its index, and not by a line of its temporary file."""
        def place(found: re.Match[str]) -> str:
            label, ending, line = found.groups()
            return f"{label}[{int(line) - 2}]" if ending == "csv" and int(line or 0) > 1 else label

        pattern = re.escape(self.folder + os.sep) + r"(\w+)\.(csv|yaml)(?::(\d+))?"
        messages = re.sub(r"(?m)^ovoid: ", "", re.sub(pattern, place, messages))
        if "--" not in messages and "ovoid " not in messages:
            return messages.strip()
        known = {**options_of("adopt"), **options_of("fit"), **self.known}
        return with_keywords(messages, self.command, known).strip()

    def finish(self) -> tuple[str, str]:
        """The command's results, and its notes."""
        try:
            process = subprocess.Popen(["/bin/sh", "-c", LAUNCH, "ovoid", *self.words],
                                       stdin=self.guard.stdin, stdout=subprocess.PIPE,
                                       stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        except (ValueError, OSError) as error:
            raise InputError(f"ovoid cannot start with these arguments: {error}.") from None
        with process:
            try:
                output, messages = process.communicate()
            finally:
                process.terminate()
                self.has_ended = True
        messages = self.tidy(messages)
        if process.returncode == BAD_INPUT:
            raise InputError(messages)
        if process.returncode:
            raise ComputationError(messages or f"ovoid ended with status {process.returncode}.")
        return output, messages

    def results(self) -> str:
        """Notes become warnings."""
        output, notes = self.finish()
        for note in notes.splitlines():
            warn(note)
        return output
