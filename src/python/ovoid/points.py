"""Many material points at once, for a solver written in Python."""

from __future__ import annotations

import ctypes
import datetime
import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .commands import Material, MaterialLike
from .errors import IncrementError, InputError
from .program import BINARIES
from .values import Array, floats, whole

# Abaqus's NDI and NSHR.
LAYOUTS = {"solid": (3, 3), "plane_strain": (3, 1), "axisymmetric": (3, 1), "plane_stress": (2, 1),
           "axisymmetric_shell": (2, 0), "beam": (1, 1), "truss": (1, 0)}
ROW, COLUMN = np.array([0, 1, 2, 0, 0, 1]), np.array([0, 1, 2, 1, 2, 2])  # of each component
ARRAYS = ["props", "strain", "old_stress", "old_state", "duration", "temperature", "rotation",
          "stress", "state", "tangent", "full_strain", "elastic_energy", "plastic_work", "thermal",
          "has_failed"]
THERMAL_WIDTH = 14  # an OvoidThermal
NEEDS_CUTBACK = 1
ORTHOGONAL = 1e-4  # as in the kernel
ZERO_TEMPERATURE = 1e-30  # in the state, where 0 means that there is none yet


class Batch(ctypes.Structure):
    """As in batch.c."""

    _fields_ = [("count", ctypes.c_size_t), ("props_count", ctypes.c_int),
                ("direct_count", ctypes.c_int), ("shear_count", ctypes.c_int),
                ("state_count", ctypes.c_int), *((name, ctypes.c_void_p) for name in ARRAYS),
                ("field", ctypes.c_int), ("index", ctypes.c_int), ("message", ctypes.c_char * 320)]


@functools.cache
def library() -> ctypes.CDLL:
    return ctypes.CDLL(str(BINARIES / "libovoid_batch.so"))


def shaped(name: str, values: object, shape: tuple[int, ...]) -> Array:
    """A row for each point, from that or from one row for all. A ready array is not copied."""
    array = floats(name, values, is_time=name == "duration")
    if array.shape not in (shape, shape[1:]) and (array.ndim or array != 0):
        raise InputError(f"{name} has the shape {array.shape}. Give {shape}, or {shape[1:]} for "
                         "the same at every point.")
    return np.ascontiguousarray(array if array.shape == shape else np.broadcast_to(array, shape))


class Points:
    """`count` points of one material, at small strain. Each array has a row for each point.

    The components are those of 11 22 33 12 13 23 that the layout has, with engineering shear.
    `stress`, `state` and `temperature` may give them a start other than the virgin one.
    """

    def __init__(self, material: MaterialLike, count: int, layout: str = "solid", *,
                 stress: ArrayLike = 0, state: ArrayLike = 0, temperature: ArrayLike | None = None,
                 like: MaterialLike | None = None) -> None:
        if not isinstance(layout, str) or layout not in LAYOUTS:
            raise InputError(f"there is no layout {layout!r}. Use one of {', '.join(LAYOUTS)}.")
        count = whole("count", count)
        self.material = (material if isinstance(material, Material) and like is None
                         else Material(material, like=like))
        self._layout = direct, shear = LAYOUTS[layout]
        self._components = [*range(direct), *range(3, 3 + shear)]
        fields, width = self.material.to_dict(), direct + shear
        self._heats_itself, self._gives_heat = "adiabatic" in fields, "heat_fraction" in fields
        self._temperature_at = -1 - self._heats_itself
        stress = shaped("stress", self._in_order("stress", stress, "ss"), (count, width))
        state = shaped("state", state, (count, self.material.state_count)).copy()
        self._keeps_temperature = temperature is not None or self._heats_itself
        if temperature is not None:
            start = shaped("temperature", temperature, (count,))
            if self.material.needs_temperature:
                state[:, self._temperature_at] = np.where(start == 0, ZERO_TEMPERATURE, start)
        self._arrays = {"props": self.material.props,
                        "old_stress": stress.copy(), "stress": stress.copy(),
                        "old_state": state, "state": state.copy(),
                        "tangent": np.zeros((count, width, width)),
                        "full_strain": np.zeros((count, 6)),
                        "elastic_energy": np.zeros(count), "plastic_work": np.zeros(count),
                        "thermal": np.zeros((count, THERMAL_WIDTH))}
        self._has_failed = np.zeros(count, dtype=bool)
        self._has_duration = True

    def _in_order(self, label: str, values: Any, letters: str) -> object:
        """A data frame or a series goes by its names, if any is that of a path's column."""
        if not hasattr(values, "loc"):
            return values
        names = [f"{letters[i > 2]}{ROW[i] + 1}{COLUMN[i] + 1}" for i in self._components]
        lacking = [name for name in names if name not in values.keys()]
        if 0 < len(lacking) < len(names):
            raise InputError(f"{label} lacks {', '.join(lacking)}. Name all of {', '.join(names)}, "
                             "or give a plain array in that order.")
        return values if lacking else values[names]

    def _end_temperature(self, temperature: ArrayLike | None, count: int) -> Array:
        if temperature is not None:
            return shaped("temperature", temperature, (count,))
        kept = self._arrays["old_state"][:, self._temperature_at]
        if not (self._keeps_temperature and kept.all()):
            raise InputError("this material depends on the temperature. Give temperature=.")
        return np.where(kept == ZERO_TEMPERATURE, 0, kept)

    def _turn(self, rotation: ArrayLike, count: int) -> dict[str, Array]:
        """A host turns the stress, and the UMAT turns the state."""
        turn = shaped("rotation", rotation, (count, 3, 3))
        back = np.ascontiguousarray(turn.transpose(0, 2, 1))  # which is `turn` in Fortran's order
        with np.errstate(invalid="ignore"):  # the kernel names a point that is not finite
            if (np.abs(turn @ back - np.eye(3)) > ORTHOGONAL).any() or (
                    np.linalg.det(turn) < 0).any():
                raise InputError("rotation is no rotation. Give an orthogonal 3 by 3 matrix, with "
                                 "a determinant of 1.")
            fixed = {(3, 3): [], (3, 1): [2], (2, 1): [2]}.get(self._layout, [0, 1, 2])
            if (np.abs(turn - np.eye(3))[:, fixed] > ORTHOGONAL).any():
                raise InputError("rotation takes the stress out of this layout. A plane turns only "
                                 "about axis 3, and the other layouts turn with their own axes.")
            row, column = ROW[self._components], COLUMN[self._components]
            tensor = np.zeros((count, 3, 3))
            tensor[:, row, column] = tensor[:, column, row] = self._arrays["old_stress"]
            turned = (turn @ tensor @ back)[:, row, column]
        return {"rotation": back, "old_stress": np.ascontiguousarray(turned)}

    def update(self, strain: ArrayLike, *, duration: ArrayLike | datetime.timedelta | None = None,
               temperature: ArrayLike | None = None,
               rotation: ArrayLike | None = None) -> tuple[Array, Array]:
        """Tries a strain increment from the committed state, and returns `stress` and `tangent`.

        `temperature` is that at the end of the increment. `rotation` R first turns the stress and
        the state, each tensor T to R T R'. Other threads may run meanwhile.
        """
        count, width = self._arrays["stress"].shape
        increment = self._in_order("strain", strain, "eg")
        arrays = {**self._arrays, "strain": shaped("strain", increment, (count, width))}
        if duration is not None:
            arrays["duration"] = shaped("duration", duration, (count,))
        elif self.material.needs_time:
            raise InputError("this material depends on the duration. Give duration=.")
        if temperature is not None or self.material.needs_temperature:
            arrays["temperature"] = self._end_temperature(temperature, count)
        if rotation is not None:
            arrays.update(self._turn(rotation, count))
        if not (self._gives_heat or self.material.needs_temperature):
            del arrays["thermal"]
        self._has_duration = duration is not None
        batch = Batch(count, arrays["props"].size, *self._layout, arrays["state"].shape[1],
                      has_failed=self._has_failed.ctypes.data,
                      **{name: array.ctypes.data for name, array in arrays.items()})
        result = library().ovoid_update_batch(ctypes.byref(batch))
        if result:
            failed = np.flatnonzero(self._has_failed)
            message = f"point {failed[0]} ({failed.size} in all): {batch.message.decode()}"
            if result != NEEDS_CUTBACK:
                raise InputError(message)
            error = IncrementError(message)
            error.points = failed
            raise error
        return self.stress, self.tangent

    def commit(self) -> None:
        """Makes the last update the start of the next increment."""
        if self._has_failed.any():
            raise InputError("the last update failed. Commit only after one that succeeds.")
        self._arrays["old_stress"][:] = self._arrays["stress"]
        self._arrays["old_state"][:] = self._arrays["state"]

    def _view(self, name: str) -> Array:
        """The next update overwrites it."""
        view = self._arrays[name].view()
        view.flags.writeable = False
        return view

    @property
    def stress(self) -> Array:
        return self._view("stress")

    @property
    def state(self) -> Array:
        """STATEV: p, alpha, the plastic strain, and the rest of docs/formats.md."""
        return self._view("state")

    @property
    def tangent(self) -> Array:
        """[point, i, j] is the derivative of stress i by strain j."""
        return self._view("tangent").transpose(0, 2, 1)

    @property
    def elastic_energy(self) -> Array:
        """Per volume, at the end of the increment."""
        return self._view("elastic_energy")

    @property
    def plastic_work(self) -> Array:
        """Per volume, within the increment."""
        return self._view("plastic_work")

    @property
    def full_strain(self) -> Array:
        """All six components of the increment, with those that the layout leaves free of stress."""
        return self._view("full_strain")

    @property
    def temperature(self) -> Array:
        """At the end of the increment. A material that heats itself has its own."""
        if not self.material.needs_temperature:
            raise InputError("this material does not depend on temperature, and keeps none.")
        kept = self._arrays["state"][:, self._temperature_at]
        return np.where(kept == ZERO_TEMPERATURE, 0, kept)

    def _heat(self) -> Array:
        if not self._gives_heat:
            raise InputError("this material gives no heat. Give it a heat_fraction, such as 0.9.")
        if not self._has_duration:
            raise InputError("the heat is per unit of time. Give duration= to update.")
        return self._view("thermal")

    @property
    def heat(self) -> Array:
        """RPL: per volume and time."""
        return self._heat()[:, 0]

    @property
    def dheat_dtemperature(self) -> Array:
        """DRPLDT."""
        return self._heat()[:, 1]

    @property
    def dheat_dstrain(self) -> Array:
        """DRPLDE."""
        return self._heat()[:, 2:2 + len(self._components)]

    @property
    def dstress_dtemperature(self) -> Array:
        """DDSDDT."""
        return self._view("thermal")[:, 8:8 + len(self._components)]
