"""A result as a page that one can send to a colleague."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..formats.writers.results import records
from ..plans import Plan, amount, bound_text
from ..solution import Solution, Verdict
from ..wording import counted, number, route_noun, route_text
from .curve import curve_svg, is_curve
from .page import map_html, page, table, tag, to_html
from .picture import Picture
from .results import Result, picture_of

_COLUMNS = {"label": "label", "source_label": "from", "target_label": "to"}
_COLUMNS |= {"name": "street", "link_id": "id", "cost": "cost"}
_ENDINGS = {
    "time limit": "The search ended at its time limit; more time may narrow the gap.",
    "cancelled": "The search was cancelled; more time may narrow the gap.",
    "crash": "The solver was lost during the search.",
}


def report_html(graph: Any, result: Any, *, warnings: Iterable[str] = (), command: str = "") -> str:
    """The question, the answer, its proof, the map and the sites. `graph` may be a Layout.

    Of several plans the page has the curve, and the map and the sites of the largest budget.
    """
    plans = sorted(result, key=lambda plan: plan.budget) if is_curve(result) else []
    result = plans[-1] if plans else result
    picture = picture_of(graph, result)
    if result is None:
        return to_html(picture)
    parts = [
        f"<p><b>{heading}</b> {tag('span', words)}</p>"
        for heading, words in (
            ("Question.", question(result, picture)),
            ("What is proved.", proved(result)),
        )
    ]
    parts.append(map_html(picture))
    if picture.layout.computed:
        parts.append(
            tag("p", "The network gives no positions: this layout is computed, not a map.")
        )
    if isinstance(result, Verdict) and result.routes:
        parts.append(tag("h2", "Routes that the trackers do not tell apart"))
        for route in result.routes:
            names = map(picture.caption, picture.layout.network.indices(route))
            parts.append(tag("p", route_text(route, list(names))))
    if isinstance(result, Plan):
        parts += _curve(plans or [result])
    parts += _sites(result, picture)
    if notes := list(dict.fromkeys(warnings)):
        parts += [tag("h2", "Notes on the input"), *(tag("p", note) for note in notes)]
    if command:
        parts += [tag("h2", "To reproduce"), tag("pre", command)]
    title = picture.title
    if isinstance(result, Plan):
        title = f"{counted(len(result.sites), 'tracker')} on {result.on}: "
        title += f"{result.share:.1%} of the flow identified"
    return page(title, parts)


def question(result: Result, picture: Picture) -> str:
    """What was asked, in plain words."""
    asked, network = result.parameters, picture.layout.network
    faults = asked.get("faults", 0)
    if result.problem == "feedback":
        goal = f"put at least {faults + 1} on every cycle"
    elif result.problem == "multicut":
        goal = f"separate each of {counted(len(asked['pairs']), 'pair')}"
    elif "source" in asked:
        s, t = (picture.caption(network.index(asked[end])) for end in ("source", "target"))
        goal = f"tell all {route_noun(asked)}s from {s} to {t} apart"
        goal += f", by the length {asked['lengths']!r}" if asked.get("lengths") else ""
    else:
        goal = f"tell {len(asked['routes']):,} listed routes apart"
        goal += " and see each of them" * bool(asked.get("see_all"))
    sites = result.on
    if result.problem not in ("feedback", "multicut"):
        sites = f"trackers on {sites}"
        goal += f", even if any {faults} of them fail" * bool(faults)
    if isinstance(result, Plan):
        words = (
            f"Which {sites}, within a budget of {number(result.budget)}, identify the most flow on "
            f"{len(result.routes):,} routes? A route is identified if it passes a tracker and no "
            "other of these routes passes the same trackers in the same order."
        )
    else:
        words = (
            f"Do these {sites} {goal}?"
            if isinstance(result, Verdict)
            else f"Which {sites} {goal}, at the least cost?"
        )
    for key in ("required", "forbidden"):
        if count := len(asked.get(key, ())):
            words += f" {counted(count, 'site is', 'sites are')} {key}."
    if ignored := getattr(result, "ignored", ()):
        words += f" The network's {' and '.join(ignored)} are ignored."
    size = f"{network.size:,} vertices and {network.original.ecount():,} links"
    return f"{words} The network has {size}."


def proved(result: Result) -> str:
    """What is certain about the answer, in plain words."""
    if isinstance(result, Verdict):
        return "They do: the check is exact." if result else "They do not, as the picture shows."
    if isinstance(result, Solution):
        words = f"The set was checked, and does this at a cost of {number(result.weight)}. "
        spare = f"No set costs less than {math.floor(result.lower_bound * 100) / 100:.10g}."
        words += "No set does it for less." if result.optimal else spare
    else:
        known = f"{sum(result.is_identified):,} routes with {result.share:.1%} of the flow"
        words = f"These sites identify {known}, by an exact count. "
        if result.optimal:
            words += "No sites within this budget identify more."
        elif result.upper_bound < result.total:
            words += f"No sites within this budget can identify more than {bound_text(result)}."
        else:
            words += "How much more other sites could identify is not known."
    return f"{words} {'' if result.optimal else _ENDINGS.get(result.stopped or '', '')}".strip()


def _curve(plans: Sequence[Plan]) -> Iterator[str]:
    yield tag("h2", "What a budget buys")
    if plans[1:]:
        yield curve_svg(plans, plans[-1])
    rows = [
        [
            *(number(plan.budget), len(plan.sites), number(plan.cost)),
            *(amount(plan.identified), f"{plan.share:.1%}"),
            "optimal" if plan.optimal else f"at most {bound_text(plan)}",
        ]
        for plan in plans
    ]
    yield table(["budget", "sites", "cost", "flow identified", "share", "proved"], rows)


def _sites(result: Result, picture: Picture) -> Iterator[str]:
    sites, held = picture.sites, Counter(result.sites)
    yield tag("h2", f"The {counted(len(held), 'site')}")
    found = records(sites, result.sites, getattr(result, "costs", ()))
    rows = dict(zip(result.sites, found, strict=True))
    columns = {sites.noun: [sites.text(v) for v in sites.indices(rows)]}
    for key, name in _COLUMNS.items():
        cells = [row.get(key, "") for row in rows.values()]
        columns[name] = [number(cell) if isinstance(cell, float) else cell for cell in cells]
    if held.total() > len(held):
        columns["sensors"] = [str(held[site]) for site in rows]
    if isinstance(result, Plan):
        columns["traffic here"] = [picture.hover.get(site, "") for site in rows]
    required = set(result.parameters.get("required", ()))
    columns["note"] = ["required" * (site in required) for site in rows]
    columns = {name: cells for name, cells in columns.items() if any(c != "" for c in cells)}
    yield table(list(columns), zip(*columns.values(), strict=True))
