"""Fills numba's cache before anything is timed, as use does after an installation."""

import math
import random
from importlib import import_module
from importlib.util import find_spec

import trackpaths as tp


def compile_loops():
    """Compile the loops of whichever version is imported. Early versions have none."""
    yield {}
    if find_spec("trackpaths.engine") and find_spec("trackpaths.engine.compiler"):
        compile_on_the_side()
    elif find_spec("trackpaths.engine") and find_spec("trackpaths.engine.hot"):
        compile_in_process()


def compile_on_the_side():
    """Call each loop once, and wait for the compiler."""
    from trackpaths.core.network import Network
    from trackpaths.engine.cycles import short_cycles
    from trackpaths.engine.hot import compiled_loops
    from trackpaths.engine.run import Run
    from trackpaths.engine.swaps import Swaps
    from trackpaths.families.simple.exact import prove
    from trackpaths.families.simple.reduction import reduce
    from trackpaths.planning.annealing import PlanAnnealer
    from trackpaths.planning.problem import BudgetProblem, PlanRun

    network = Network(tp.example("sndlib/germany50"))
    costs = [1.0] * network.size
    with compiled_loops(wait=True):
        kernel = reduce(network, 0, 1, costs)
        prove(kernel, Run(costs))
        cycle = next(short_cycles(kernel.adjacency))
        kernel.exits.is_local_pair(cycle, cycle[0], cycle[1])
        kernel.exits.dead_ends(cycle, cycle[0])
        Swaps(costs, random.Random(0)).move_to([0])
        PlanAnnealer(PlanRun(BudgetProblem(["\0\1", "\0\2"], [2.0, 1.0], [1.0] * 3, 1), (), ()))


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
    if find_spec("trackpaths.planning.warming"):
        import_module("trackpaths.planning.warming").warm_up(math.inf)
