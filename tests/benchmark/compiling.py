"""Fills numba's cache before anything is timed, as use does after an installation."""

import math
import random
from importlib.util import find_spec

import trackpaths as tp


def compile_loops():
    """Compile the loops of whichever version is imported. Early versions have none."""
    yield {}
    if find_spec("trackpaths.engine") and find_spec("trackpaths.engine.hot"):
        compile_in_process()


def compile_in_process():
    """For d21c248, which compiles a loop as soon as it believes that enough time is spent."""
    from trackpaths.core.network import Network
    from trackpaths.engine.hot import Hot
    from trackpaths.engine.run import Run
    from trackpaths.engine.swaps import Swaps
    from trackpaths.families.simple.exact import prove
    from trackpaths.families.simple.reduction import reduce

    network, Hot.spent = Network(tp.example("sndlib/germany50")), math.inf
    costs = [1.0] * network.size
    prove(reduce(network, 0, 1, costs), Run(costs))
    Swaps(costs, random.Random(0)).move_to([0])
