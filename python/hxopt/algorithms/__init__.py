"""Population algorithms. Each is an update rule and nothing more; import them from `hxopt`."""

from ._base import Algorithm
from ._de import DE
from ._pso import PSO

#: By the names that the command line takes.
_BY_NAME: dict[str, type[Algorithm]] = {rule.__name__.lower(): rule for rule in (DE, PSO)}

__all__ = ["DE", "PSO", "Algorithm"]
