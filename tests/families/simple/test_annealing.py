import random

from hypothesis import given

from tests.brute import all_routes, instances, tells_apart
from trackpaths.core.network import Network
from trackpaths.families.simple.annealing import TrackingAnnealer
from trackpaths.families.simple.reduction import reduce


@given(instances(most=16))
def test_moves_and_mergers_keep_a_tracking_set_and_its_weight(instance):
    graph, s, t, weights = instance
    routes = all_routes(graph, s, t)
    kernel = reduce(Network(graph), s, t, weights)

    def check(annealer):
        trackers = annealer.placement.trackers
        assert tells_apart(routes, {kernel.origin[v] for v in trackers})
        assert abs(annealer.weight - sum(kernel.costs[v] for v in trackers)) < 1e-9

    one, other = (TrackingAnnealer(kernel, (), random.Random(seed)) for seed in (1, 2))
    for temperature in (3, 1, 0):
        one.sweep(temperature)
        other.sweep(temperature / 2)
        check(one)
        before = one.weight
        one.absorb(other)
        check(one)
        assert one.weight <= before + 1e-9
