"""What goes wrong. The messages are those of the command and the UMAT."""

import numpy as np
from numpy.typing import NDArray


class OvoidError(Exception):
    """Any failure of Ovoid's."""


class InputError(OvoidError, ValueError):
    """A material, a table or an option has to change."""


class ComputationError(OvoidError, RuntimeError):
    """The input was valid, but has no result, as for a stress that the material cannot carry."""


class IncrementError(ComputationError):
    """`points` indexes those that could not take an increment. A smaller one may succeed."""

    points: NDArray[np.intp]


class OvoidWarning(UserWarning):
    """A note on input that was accepted."""


class ResultWarning(OvoidWarning):
    """The result may be wrong."""
