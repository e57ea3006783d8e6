"""Materials, and the commands with arrays in and out. A keyword such as `leave_one_out=True` is
the command's option `--leave-one-out`."""

from __future__ import annotations

import copy
import csv
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Union

import numpy as np

from .errors import InputError
from .keywords import in_order, is_many
from .program import DOUBT, Call, FileName, Table, warn
from .values import Array


class Material:
    """A checked material, from a material file, a deck, or a dict with a material file's fields.

    `name` picks one of a deck's materials. `like` gives it the backstresses and the shape of
    "sheet-steel", or of another material. To change a constant, edit `to_dict()` and make another.
    """

    def __init__(self, source: MaterialLike, name: str | None = None, *,
                 like: MaterialLike | None = None) -> None:
        with Call("export") as call:
            add_material(call, source, like)
            call.add_options({"material": name})
            found = json.loads(call.results())
        self._fields: dict[str, Any] = found["material"]
        self.props: Array = np.array(found["props"], dtype=float)
        self.props.flags.writeable = False
        self.state_count: int = found["state_count"]
        self.needs_time: bool = found["needs_time"]
        self.needs_temperature: bool = found["needs_temperature"]

    def to_dict(self) -> dict[str, Any]:
        return copy.deepcopy(self._fields)

    def save(self, file: FileName) -> None:
        """Writes a material file, in the part of YAML that is also JSON."""
        Path(file).write_text(json.dumps(self._fields, indent=2, ensure_ascii=False) + "\n",
                              encoding="utf-8")

    def __repr__(self) -> str:
        return f"ovoid.Material({self._fields!r})"


MaterialLike = Union[Material, FileName, Mapping[str, Any]]


class Fit(NamedTuple):
    material: Material
    report: str  # the errors, the uncertainties and the advice, as the command prints them


def material_file(call: Call, material: MaterialLike, label: str) -> str:
    return call.material(material.to_dict() if isinstance(material, Material) else material, label)


def add_like(call: Call, like: MaterialLike | None) -> None:
    if like is not None:
        call.add_options({"like": material_file(call, like, "like")})


def add_material(call: Call, material: MaterialLike, like: MaterialLike | None) -> None:
    call.words.append(material_file(call, material, "material"))
    add_like(call, like)


def follow(command: str, material: MaterialLike, path: Table, like: MaterialLike | None,
           options: dict[str, Any]) -> list[str]:
    """The lines of the command's CSV."""
    with Call(command) as call:
        add_material(call, material, like)
        call.words.append(call.table(path, "path"))
        for name, value in options.items():
            condition = call.option(name).name
            if condition in ("rate", "temperature") and is_many(value):
                value = in_order(name, value)
                if len(value) != 1:
                    name, value = f"row_{condition}s", call.row_values(value, condition)
            call.add_options({name: value})
        return call.results().splitlines()


def columns_of(lines: list[str]) -> dict[str, Array]:
    names, rows = lines[0].split(","), lines[1:]
    values = np.loadtxt(rows, delimiter=",", ndmin=2) if rows else np.empty((0, len(names)))
    return dict(zip(names, values.T.copy()))


def run(material: MaterialLike, path: Table, *, like: MaterialLike | None = None,
        **options: object) -> dict[str, Array]:
    """Drives a point along a path. Returns each column of `ovoid run`, with a row an increment.

    `temperature` and `rate` are one number, or one for each row of the path.
    """
    return columns_of(follow("run", material, path, like, options))


def probe(material: MaterialLike, path: Table, *, like: MaterialLike | None = None,
          **options: object) -> dict[str, Array]:
    """Traces the yield surface after each row of a path: `stage`, `alpha` and two stresses."""
    return columns_of(follow("probe", material, path, like, options))


def compare(material: MaterialLike, path: Table, *, like: MaterialLike | None = None,
            **options: object) -> dict[str, dict[str, float]]:
    """How far the model is from a test, as in `compare(...)["stress"]["rms"]`.

    A missed `tol` raises ComputationError.
    """
    rows = csv.DictReader(follow("compare", material, path, like, options))
    return {row["quantity"]: {name: int(cell) if name in ("count", "row") else float(cell)
                              for name, cell in row.items() if name != "quantity"} for row in rows}


def describe(command: str, material: MaterialLike, like: MaterialLike | None,
             options: dict[str, object]) -> str:
    with Call(command) as call:
        add_material(call, material, like)
        call.add_options(options)
        return call.results()


def card(material: MaterialLike, *, like: MaterialLike | None = None, **options: object) -> str:
    """The *MATERIAL block for a deck."""
    return describe("card", material, like, options)


def check(material: MaterialLike, *, like: MaterialLike | None = None, **options: object) -> str:
    """The report on what a material does when the load reverses or turns, and on its softening."""
    return describe("check", material, like, options)


def adopt(deck: FileName, output: FileName, *, like: MaterialLike | None = None,
          with_: MaterialLike | Sequence[MaterialLike] = (), **options: object) -> str:
    """Writes the deck to `output` with Ovoid in it. Returns the report, with the job's command."""
    with Call("adopt") as call:
        call.words.append(call.file(deck, "deck"))
        add_like(call, like)
        materials = with_ if isinstance(with_, (list, tuple)) else [with_]
        call.add_options({"output": call.file(output, "output"), **options,
                          "with": [material_file(call, material, f"with{number}")
                                   for number, material in enumerate(materials, 1)
                                   if material is not None]})
        return call.tidy(call.results()) + "\n"


def share_out(call: Call, options: dict[str, Any], count: int) -> list[dict[str, Any]]:
    """Moves each list of one value a test out of `options`, to its test."""
    shares: list[dict[str, Any]] = [{} for _ in range(count)]
    for name, value in list(options.items()):
        option = call.option(name)
        if (option.is_of_test and is_many(value) and not option.is_repeated
                and option.name != "control"):
            values = in_order(name, options.pop(name))
            if len(values) not in (1, count):
                raise InputError(f"{name} has {len(values)} values for {count} test(s). Give one "
                                 "for each test. What changes from row to row goes in a column of "
                                 "the test, named time or temperature.")
            for number, share in enumerate(shares):
                share[name] = values[number % len(values)]
    return shares


def fit(*tests: Table | tuple[Table, Mapping[str, object]], start: MaterialLike | None = None,
        like: MaterialLike | None = None, **options: object) -> Fit:
    """Fits a material. Each test is a table, or a table and the options that are its alone.

    An option of the tests, such as `temperature`, `rate` or `area`, may list one value for each.
    """
    if not tests:
        raise InputError("fit needs a test. Give a file's name, or a dict of columns.")
    with Call("fit") as call:
        if start is not None:
            call.add_options({"start": material_file(call, start, "material")})
        add_like(call, like)
        shares = share_out(call, options, len(tests))
        call.add_options(options)
        for number, (test, share) in enumerate(zip(tests, shares), 1):
            table, own = test if isinstance(test, tuple) and len(test) == 2 else (test, {})
            if isinstance(table, (list, tuple)) or not isinstance(own, Mapping):
                raise InputError("give each test as an argument of its own, as in fit(*tests).")
            for name in own:
                if len(tests) > 1 and not call.option(name).is_of_test:
                    raise InputError(f"{name} is for the whole fit. Give it as a keyword of fit.")
            call.words += ["--test", call.table(table, f"test{number}")]
            call.add_options({**share, **own})
        text, report = call.finish()
        for line in report.splitlines():
            if line.startswith(DOUBT):
                warn(line)
        return Fit(Material(call.write("fitted.yaml", text)), report)
