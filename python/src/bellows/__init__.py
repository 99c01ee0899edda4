"""Maximum weight independent sets, cliques and vertex covers.

>>> import bellows
>>> best = bellows.solve([("a", "b"), ("b", "c")], weight={"a": 3, "b": 5, "c": 4})
>>> sorted(best.vertices), best.weight, best.optimal
(['a', 'c'], 7, True)

The solver runs in one JVM, which the first call starts and which ends with Python.
"""

from ._answers import Cover, Solution
from ._errors import BellowsError, InputError, InputWarning, JvmError
from ._files import File
from ._graphs import Rows
from ._kernel import Kernel, reduce
from ._options import Options
from ._session import Session, clique, solve, vertex_cover

__version__ = "0.3.0"

__all__ = [
    "BellowsError",
    "Cover",
    "File",
    "InputError",
    "InputWarning",
    "JvmError",
    "Kernel",
    "Options",
    "Rows",
    "Session",
    "Solution",
    "clique",
    "reduce",
    "solve",
    "vertex_cover",
]
