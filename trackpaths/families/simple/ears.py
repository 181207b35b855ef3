"""An open ear decomposition that grows from the terminals, nearest ears first.

Each edge outside a breadth-first forest gives an ear: the edge, and the climbs from both its ends
up to vertices of earlier ears. If the two climbs meet before that, the ear is *closed*, and waits.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection
from heapq import heapify, heappop, heappush

from ...engine.cycles import Adjacency

_NONE = -1


def ear_ranks(
    adjacency: Adjacency, terminals: Collection[int], avoided: Collection[int]
) -> tuple[list[int], set[int]]:
    """The number of each vertex's ear, 0 for terminals, and the vertices of ears that join those.

    The `avoided` vertices get late ears where that is possible.
    """
    parent, depth, root = _search_forest(adjacency, terminals, avoided)
    rank = [0 if level == 0 else _NONE for level in depth]
    spine: set[int] = set()
    heap = [
        (depth[u] + depth[v], u, v)
        for v, around in enumerate(adjacency)
        for u in around
        if u < v and parent[u] != v and parent[v] != u
    ]
    # Every ear is closed until one joins the two terminals of its block, so those come first.
    joining = sorted((edge for edge in heap if root[edge[1]] != root[edge[2]]), reverse=True)
    nearest = {min(root[u], root[v]): (0, u, v) for _, u, v in joining}
    heap += nearest.values()
    heapify(heap)
    # The edges of closed ears, by the two vertices just below the point where their climbs meet.
    # Such an ear opens once another ear takes one of those vertices.
    waiting: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    # Those two vertices, by the two ends of the edge. A later climb that passes both ends at once
    # would only repeat that climb.
    below_meeting: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    ears = 0
    while heap:
        edge = heappop(heap)
        _, one_end, other_end = edge
        u, v = (other_end, one_end) if depth[one_end] > depth[other_end] else (one_end, other_end)
        ear, below_u, below_v = [], _NONE, _NONE
        while u != v and (rank[u] == _NONE or rank[v] == _NONE):
            known = below_meeting[u].get(v) if u in below_meeting else None
            if known and rank[known[0]] == rank[known[1]] == _NONE:
                below_u, below_v = known
                u = v
            elif rank[v] != _NONE or (rank[u] == _NONE and depth[u] >= depth[v]):
                ear.append(u)
                below_u, u = u, parent[u]
            else:
                ear.append(v)
                below_v, v = v, parent[v]
        is_closed = u == v
        if is_closed:
            waiting[below_u].append(edge)
            waiting[below_v].append(edge)
            if _NONE not in (below_u, below_v):
                below_meeting[one_end][other_end] = below_u, below_v
                below_meeting[other_end][one_end] = below_u, below_v
        elif ear:
            ears += 1
            if rank[u] == rank[v] == 0:
                spine.update(ear)
            for w in ear:
                rank[w] = ears
                for opened in waiting.pop(w, ()):
                    heappush(heap, opened)
    return rank, spine


def _search_forest(
    adjacency: Adjacency, roots: Collection[int], avoided: Collection[int]
) -> tuple[list[int], list[int], list[int]]:
    """Parents, depths and roots: breadth first, but through avoided vertices as a last resort."""
    parent, depth = [_NONE] * len(adjacency), [_NONE] * len(adjacency)
    root = list(range(len(adjacency)))
    for v in roots:
        depth[v] = 0
    now, later = deque(sorted(roots)), deque[int]()
    while now or later:
        v = now.popleft() if now else later.popleft()
        for u in adjacency[v]:
            if depth[u] == _NONE:
                parent[u], depth[u], root[u] = v, depth[v] + 1, root[v]
                if u in avoided:
                    later.append(u)
                else:
                    now.append(u)
    return parent, depth, root
