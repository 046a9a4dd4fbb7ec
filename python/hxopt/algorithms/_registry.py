"""Lists the built-in algorithms, for `compare` and the command line."""

from hxopt.algorithms._abc import ABC
from hxopt.algorithms._base import Algorithm
from hxopt.algorithms._bat import Bat
from hxopt.algorithms._bbo import BBO
from hxopt.algorithms._de import DE
from hxopt.algorithms._ga import GA
from hxopt.algorithms._goa import GOA
from hxopt.algorithms._harmony import HarmonySearch
from hxopt.algorithms._ica import ICA
from hxopt.algorithms._jaya import Jaya
from hxopt.algorithms._lshade import LSHADE
from hxopt.algorithms._pso import PSO
from hxopt.algorithms._random_search import RandomSearch

#: The algorithms that `compare` runs if it is given none. A study's folder stores this list, so
#: changing it would stop such studies from resuming.
COMPARED_BY_DEFAULT = (ABC, BBO, Bat, DE, GA, GOA, HarmonySearch, ICA, Jaya, PSO)

#: Every built-in algorithm, by the name that the command line takes.
ALGORITHMS: dict[str, type[Algorithm]] = {
    kind.__name__.lower(): kind for kind in (*COMPARED_BY_DEFAULT, LSHADE, RandomSearch)
}
