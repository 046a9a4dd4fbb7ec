"""The plots of the reports. Each returns a matplotlib figure, and needs the ``report`` extra.

`units` is "si" or "us".
"""

from ._results import costs, margins
from ._runs import convergence, ecdf
from ._sketch import sketch
from ._studies import elasticities, front, maps, sweep

__all__ = [
    "convergence",
    "costs",
    "ecdf",
    "elasticities",
    "front",
    "maps",
    "margins",
    "sketch",
    "sweep",
]
