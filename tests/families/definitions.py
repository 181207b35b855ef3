"""Links, routes and tracking sets by their definitions, without the package's own idea of them."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, islice
from math import lcm


def links_of(graph, arcs):
    """{link: (its allowed directions, its length)}, named as the manual says."""
    count, links = Counter(), {}
    for (u, v), length in zip(graph.get_edgelist(), graph.es["km"], strict=True):
        if u != v:
            k, count[u, v] = count[u, v], count[u, v] + 1
            if arcs or (v, u, k) not in links:
                links[u, v, k] = ([(u, v)] if arcs else [(u, v), (v, u)], length)
    parallel = Counter(ways[0] if arcs else frozenset(ways[0]) for ways, _ in links.values())
    return {
        link if parallel[link[:2] if arcs else frozenset(link[:2])] > 1 else link[:2]: value
        for link, value in links.items()
    }


def routes_of(graph, s, t, family):
    """The links of the graph, and each route as (vertices, links)."""
    links = links_of(graph, graph.is_directed() and family != "all")

    def extend(vertices, taken):
        if vertices[-1] == t:
            yield vertices, taken
        elif family == "all" or vertices[-1] == s or graph.vs[vertices[-1]]["through"]:
            for link, (ways, _) in links.items():
                for u, v in ways:
                    if u == vertices[-1] and v not in vertices:
                        yield from extend((*vertices, v), (*taken, link))

    routes = list(extend((s,), ()))
    if family == "shortest" and routes:
        lengths = [sum(links[link][1] for link in taken) for _, taken in routes]
        routes = [r for r, length in zip(routes, lengths, strict=True) if length == min(lengths)]
    return list(links), routes


def shown(sequence, working):
    return tuple(site for site in sequence if site in working)


def confusions(sequences, sensors, faults):
    """Two sequences that look alike while some sensors fail, with the sites that then work."""
    sensors = list(sensors)
    for failed in combinations(range(len(sensors)), min(faults, len(sensors))):
        working, first = {site for i, site in enumerate(sensors) if i not in failed}, {}
        for one in sequences:
            if (other := first.setdefault(shown(one, working), one)) != one:
                yield one, other, working


def survives(sequences, sensors, faults):
    return next(confusions(sequences, sensors, faults), None) is None


def sequence(route, on):
    return tuple(route) if on == "vertices" else route.links


def check_witness(proof, sequences, working, on):
    both = [sequence(route, on) for route in proof.routes]
    if len(both) == 1:
        both.append(())
    assert set(both) <= set(sequences)
    assert len(set(both)) == 2
    assert len({shown(seq, working) for seq in both}) == 1


def lighter_than(limit, sequences, sensors, weights, required, faults):
    """A list of sensors that survives the faults and weighs less than the limit, or None.

    Branch and bound in whole numbers, so that no tolerance can hide a set. Two sequences that
    look alike give a demand: more than `faults` sensors must stand on the sites that part them.
    """
    scale = lcm(*(Fraction(weight).denominator for weight in weights.values()))
    costs = [int(Fraction(weights[site]) * scale) for site in sensors]
    limit, demands = Fraction(limit) * scale, []

    def demand(one, other, working):
        alike = set(working)
        for site in one:
            if site in other and shown(one, alike | {site}) == shown(other, alike | {site}):
                alike.add(site)
        parting = {*one, *other} - {site for site in alike if site in one and site in other}
        return frozenset(i for i, site in enumerate(sensors) if site in parting)

    def search(taken, refused):
        """Some set that meets the demands so far and is light enough, or None."""
        unmet = [(d - taken - refused, faults + 1 - len(d & taken)) for d in demands]
        unmet = sorted((u for u in unmet if u[1] > 0), key=lambda u: len(u[0]) - u[1])
        # Each demand in turn takes from its sensors' costs what it must pay at least.
        bound, left = sum(costs[i] for i in taken), list(costs)
        for free, missing in unmet:
            if len(free) < missing:
                return None
            cheapest = sorted(left[i] for i in free)[:missing]
            bound += sum(cheapest)
            for i in free:
                left[i] -= min(left[i], cheapest[-1])
        if bound >= limit:
            return None
        if not unmet:
            return taken
        serves = {i: {k for k, (free, _) in enumerate(unmet) if i in free} for i in unmet[0][0]}
        i = min(serves, key=lambda i: (left[i], -len(serves[i]), costs[i], i))
        # A set that lacks i needs no sensor that is as dear and serves only demands that i serves.
        no_better = {j for j in serves if costs[j] >= costs[i] and serves[j] <= serves[i]}
        found = search(taken | {i}, refused)
        return search(taken, refused | no_better) if found is None else found

    free_of_charge = {i for i, cost in enumerate(costs) if not cost}
    start = frozenset(free_of_charge.union(map(sensors.index, required)))
    while (taken := search(start, frozenset())) is not None:
        chosen = [sensors[i] for i in taken]
        if not (new := {demand(*c) for c in islice(confusions(sequences, chosen, faults), 100)}):
            return chosen
        known = new.union(demands)
        demands[:] = sorted((d for d in known if not any(e < d for e in known)), key=sorted)
    return None
