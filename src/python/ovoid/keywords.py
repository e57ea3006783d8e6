"""Between Python's keywords and the commands' options, in both directions."""

from __future__ import annotations

import difflib
import keyword
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError
from .values import TIMES, whole

JOINED = {"control", "plane", "vary", "r-values"}  # a list becomes A,B
REPEATED = {"hold", "ignore", "column", "scale", "with"}  # the option is given for each item
FUNCTIONS = "adopt|card|check|compare|fit|probe|run"
WORDS = "sheet-steel|peak|last|plain|free|all|power|johnson-cook|norton|ratio|point|comma"
VALUE = rf"(?:[\w.+-]*[=,][\w.,=+-]*\w|-?\d[\w.%+-]*(?<!\.)|[A-Z]+\b|(?:{WORDS})\b)"


class Option(NamedTuple):
    name: str  # without the dashes
    value: str  # what the help calls it; "" for a flag
    is_of_test: bool  # each test of a fit has its own
    is_repeated: bool

    @property
    def keyword(self) -> str:
        return self.name.replace("-", "_") + "_" * keyword.iskeyword(self.name)


def options_in(text: str) -> dict[str, Option]:
    """Those of a command's --help."""
    of_tests = text.find("\nThe tests:")
    return {found[1]: Option(found[1], found[2] or "", 0 < of_tests < found.start(),
                             found[1] in REPEATED or found[1] == "material" and "DECK" in text[:30])
            for found in re.finditer(r"(?m)^  (?:-o, )?--([\w-]+)(?: (\S+))?", text)}


def find_option(command: str, known: Mapping[str, Option], name: str) -> Option:
    """As on the command line, the start of a name will do."""
    spelt = str(name).rstrip("_").replace("_", "-")
    found = [known[spelt]] if spelt in known else [
        option for option in known.values() if option.name.startswith(spelt)]
    if len(found) == 1:
        return found[0]
    every = [option.keyword for option in known.values() if option.name not in ("output", "test")]
    near = difflib.get_close_matches(str(name), every, 1)
    raise InputError(f"{command} has no keyword {name}. "
                     + (f"Did you mean {near[0]}?" if near else f"Use one of {', '.join(every)}."))


def is_many(value: object) -> bool:
    return (isinstance(value, Iterable) and not isinstance(value, (str, bytes))
            and getattr(value, "ndim", 1) > 0)


def in_order(name: str, values: Any) -> list[Any]:
    """A masked value becomes None."""
    if isinstance(values, (set, frozenset, Mapping)):
        raise InputError(f"{name} is a {type(values).__name__}, but its order counts. Give a list.")
    return [None if value is np.ma.masked else value for value in values]


def word(option: Option, value: Any) -> str:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (bool, np.bool_, *TIMES)) or is_many(value):
        raise InputError(f"{option.keyword} holds {value!r}. Give a number or a text.")
    if isinstance(value, (float, np.floating)) and value >= 0 and (
            option.value in ("N", "LINE", "COLUMN") or option.name == "sheet"):
        return str(whole(option.keyword, value))
    return str(value)


def option_words(option: Option, value: Any) -> list[str]:
    flag = "--" + option.name
    is_off = (value is False or value is np.False_) and option.value != "N"  # a count might be 0
    if value is None or is_off:
        return []
    if not option.value:
        if is_many(value) or isinstance(value, str) or value not in (0, 1):
            raise InputError(f"{option.keyword} is {value!r}. Give True or False.")
        return [flag] if value else []
    if isinstance(value, Mapping):
        if option.name not in ("hold", "column", "scale"):
            raise InputError(f"{option.keyword} is a dict. Give its value alone.")
        value = [key if item is None else f"{key}={word(option, item)}"
                 for key, item in value.items()]
    if is_many(value) and option.name in ("plane", "r-values"):
        value = in_order(option.keyword, value)
    words = [word(option, item) for item in (value if is_many(value) else [value])]
    if option.name in JOINED:
        words = [",".join(words)]
    if len(words) != 1 and not option.is_repeated:
        raise InputError(f"{option.keyword} has {len(words)} values, but takes one. To try "
                         "several, make a call for each.")
    return [f"{flag}={text}" for text in words]


def literal(text: str) -> str:
    return text if re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?|[A-Z]{2,}|[ALENX]", text) else f'"{text}"'


def with_keywords(message: str, command: str, known: Mapping[str, Option]) -> str:
    """Spells each option that a message names as Python's keyword. Quoted text is the user's."""
    def spell(found: re.Match[str]) -> str:
        option, value = known.get(found[1] or ""), found[2] or ""
        if option is None:
            return found[0]
        if not option.value:
            return f"{option.keyword}=True" + (value and " " + value)
        name = re.sub(r"^row_(.*)s$", r"\1", option.keyword)
        if name == "material" and command not in ("adopt", "fit"):
            return "Material(FILE, name=NAME)" + (" " + value if value not in ("", "NAME") else "")
        if "=" not in value:
            return f"{name}={value and literal(value)}"
        pairs = (item.partition("=") for item in value.split(","))
        return name + "={" + ", ".join(f'"{key}": {literal(item) if item else None}'
                                       for key, _, item in pairs) + "}"

    message = re.sub(rf"[`']ovoid ({FUNCTIONS})[`']", r"ovoid.\1", message)
    return re.sub(rf"(?<!\w)'[^'\n]*'|(?<![\w/.-])--([a-z][a-z-]*)(?: ({VALUE}))?", spell, message)
