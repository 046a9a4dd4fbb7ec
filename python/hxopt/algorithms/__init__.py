"""Population algorithms. Each is an update rule and nothing more; import them from `hxopt`."""

from ._abc import ABC
from ._base import Algorithm
from ._bat import Bat
from ._bbo import BBO
from ._de import DE
from ._ga import GA
from ._goa import GOA
from ._harmony import HarmonySearch
from ._ica import ICA
from ._jaya import Jaya
from ._pso import PSO

__all__ = [
    "ABC",
    "BBO",
    "DE",
    "GA",
    "GOA",
    "ICA",
    "PSO",
    "Algorithm",
    "Bat",
    "HarmonySearch",
    "Jaya",
]

#: By the names that the command line takes.
_BY_NAME: dict[str, type[Algorithm]] = {
    name.lower(): globals()[name] for name in sorted(__all__) if name != "Algorithm"
}
