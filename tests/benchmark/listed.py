"""The fewest links that see all listed routes and tell them apart, as a Markdown table.

The folder holds the networks and trip tables; route_lists.py says how they become lists.
Exit status 1: one run's bound contradicts another's set.
"""

from itertools import pairwise

import trackpaths as tp
from tests.benchmark import frame
from tests.benchmark.measuring import header, line
from tests.benchmark.route_lists import LISTS, loaded_list, saved_list
from tests.brute import tells_apart


def solve(path, limit, seed):
    # Links are given as names, which every version takes.
    routes = [tuple(map(">".join, pairwise(route))) for route in loaded_list(path)]
    yield {}
    solution = tp.track_routes(routes, see_all=True, time_limit=limit, seed=seed, progress=False)
    assert tells_apart([(), *routes], solution.vertices)
    yield frame.reported(solution)


def main():
    asked = frame.new_parser(__doc__, folder="required").parse_args()
    versions, wrong = frame.versions(asked), False
    header("Network", "Routes", *versions)
    for title in LISTS:
        if frame.is_asked(title, asked) and (path := saved_list(asked.folder, title)):
            case = solve, path, asked.time_limit
            runs = [frame.over_seeds(*case, asked=asked, version=version) for version in versions]
            cells = (frame.cell(frame.summary(own)) for own in runs)
            line(title, f"{len(loaded_list(path)):,}", *cells)
            wrong |= frame.contradicts([run for own in runs for run in own])
    return int(wrong)
