"""Metal plasticity with a yield surface that distorts.

    curve = ovoid.run("steel.yaml", {"e11": [0.01, -0.01]})
    curve["s11"]

`adopt`, `card`, `check`, `compare`, `fit`, `probe` and `run` take the options of the commands of
the same names as keywords. Each of them starts a process, and so does making a `Material`.
`Points` updates many material points at once, for a solver, and starts none. See docs/python.md.
"""

from .commands import Fit, Material, adopt, card, check, compare, fit, probe, run
from .errors import (ComputationError, IncrementError, InputError, OvoidError, OvoidWarning,
                     ResultWarning)
from .points import Points

__version__ = "0.3.0"
__all__ = ["ComputationError", "Fit", "IncrementError", "InputError", "Material", "OvoidError",
           "OvoidWarning", "Points", "ResultWarning", "adopt", "card", "check", "compare", "fit",
           "probe", "run"]
