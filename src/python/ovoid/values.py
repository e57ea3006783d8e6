"""From what a user passes to plain numbers. A conversion that would lose meaning is refused."""

from __future__ import annotations

import datetime
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Array = NDArray[np.float64]

SECOND = np.timedelta64(1, "s")
TIMES = (datetime.timedelta, datetime.date, np.timedelta64, np.datetime64)


def as_array(name: str, values: object) -> NDArray[Any]:
    try:
        return np.asanyarray(values)
    except (ValueError, TypeError) as error:
        raise InputError(f"{name} is no array of numbers: {error}") from None


def holds_times(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "mM" or (
        array.dtype == object and any(isinstance(item, TIMES) for item in array.flat))


def one_in_seconds(span: Any) -> float | None:
    if span is None:
        return None
    if hasattr(span, "to_timedelta64"):  # pandas's, which has nanoseconds
        span = span.to_timedelta64()
    return float(span / (SECOND if isinstance(span, np.timedelta64) else datetime.timedelta(0, 1)))


def seconds(name: str, times: NDArray[Any], takes_dates: bool) -> NDArray[Any]:
    """Time spans in seconds. Dates count from the first. Masks and None stay."""
    is_date = times.dtype.kind == "M" or (times.dtype == object and any(
        isinstance(item, (datetime.date, np.datetime64)) for item in times.flat))
    if is_date and not takes_dates:
        raise InputError(f"{name} is a date. Give a time span, or a number of seconds.")
    try:
        spans = times - times.ravel()[:1] if is_date else times
        if spans.dtype != object:
            if np.datetime_data(spans.dtype)[0] == "generic":
                raise TypeError("it has no unit")
            return np.asanyarray(spans / SECOND)
        return np.array([one_in_seconds(span) for span in spans.flat]).reshape(spans.shape)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} cannot be read as seconds: {error}. Give only time spans of a "
                         "fixed length, or only numbers.") from None


def floats(name: str, values: object, is_time: bool = False) -> Array:
    """A ready array is not copied."""
    array = as_array(name, values)
    if holds_times(array):
        if not is_time:
            raise InputError(f"{name} is a date or a time span. Give numbers.")
        array = seconds(name, array, takes_dates=False)
    if (isinstance(array, np.ma.MaskedArray) and np.any(array.mask)) or (
            array.dtype == object and any(item is None for item in array.flat)):
        raise InputError(f"{name} has masked values, or None. Give a number in each place.")
    if array.dtype.kind in "bcV":
        raise InputError(f"{name} is of the type {array.dtype}. Give a plain array of reals.")
    try:
        return np.asarray(array, dtype=float)
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(f"{name} is no array of numbers: {error}") from None


def whole(name: str, value: Any) -> int:
    """4.0 counts as 4."""
    value = value[()] if isinstance(value, np.ndarray) else value
    if isinstance(value, (bool, np.timedelta64)) or not isinstance(value, numbers.Real) or not (
            0 <= float(value) < 2**53 and float(value).is_integer()):
        raise InputError(f"{name} is {value!r}. Give a whole number, 0 or more.")
    return int(float(value))


def cells(name: str, column: object) -> list[str]:
    """None and masked values become empty cells. Times are written as a clock's minutes:seconds,
    which the command takes in a column of time alone, and whatever unit its title names."""
    values = np.atleast_1d(as_array(name, column))
    if values.ndim != 1:
        raise InputError(f"{name} has the shape {values.shape}. Give one value a row.")
    if holds_times(values):
        try:
            return ["" if value is None else f"0:{value}"
                    for value in seconds(name, values, takes_dates=True).tolist()]
        except InputError:  # the command refuses these too, if it uses the column
            return [repr(value) for value in values]
    return ["" if value is None else str(value) for value in values.tolist()]


def plain(value: object) -> object:
    """What JSON can hold of a value that it does not know."""
    if isinstance(value, (np.ndarray, np.generic)) and value.dtype.kind not in "mMc":
        return (value.astype(float) if value.dtype.kind == "f" else value).tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise InputError(f"material: {value!r} is no number, text, list or dict.")
