"""Sites that are chosen by what they tell: diminishing returns, and the greedy factor."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

from ..api.surveys import Surveyor
from ..errors import InputError
from ..result import Chart, Path, Series, links_of
from ..visual.charts import chart_svg
from ..visual.results import picture_of
from ..wording import counted
from .base import Lesson, View, slider
from .charts import NARROW
from .diagram import Diagram
from .facts import SLACK, Fact, checked

_FACTOR = 1 - 1 / math.e


class DiminishingReturns(Lesson):
    """The first sensors of a survey on links, up to `most`, and what another link would add."""

    hint = "Move the slider. Click a link to follow what a sensor there would add."

    def __init__(self, graph: Any, flows: Mapping[Path, float], most: int = 20) -> None:
        self.diagram, self.flows = Diagram(graph), flows
        surveyor = Surveyor(flows, graph=self.diagram.graph)
        whole = surveyor.survey(most, progress=False)
        self.surveys = {count: surveyor.up_to(count) for count in range(1, len(whole.sites) + 1)}
        self.order, self.bits = whole.sites, list(accumulate(whole.gains, initial=0.0))
        self.watched: Path | None = None
        self.count = slider("Sensors", min(4, len(self.order)), 1, len(self.order))
        super().__init__(self.count)

    def clicked(self, site: Any) -> None:
        picture = self.canvas.picture
        if picture.index(site) in picture.sites.barred:
            raise InputError("the sensors stand on links; click near the middle of one")
        self.watched = None if site == self.watched else site

    def view(self) -> View:
        count = self.count.value
        survey = self.surveys[count]
        picture = picture_of(self.diagram.layout, survey, height=self.diagram.height)
        left = _entropy(self.flows.values()) - survey.bits
        title = f"With {counted(count, 'sensor')}, {max(left, 0):.2f} bits are left to guess"
        picture = replace(picture, title=title)
        facts = [self._last_sensor(count), self._factor(count)]
        if self.watched is not None:
            legend = {**picture.legend, "ring": "your link"}
            picture = replace(picture, rings=[self.watched], legend=legend)
            facts.append(self._watched_link(self.watched, count))
        return View(picture, facts, chart_svg(self._chart(count), NARROW))

    def _last_sensor(self, count: int) -> Fact:
        gains = self.surveys[count].gains
        if count == 1:
            return Fact("The first sensor splits the trips most evenly", f"{gains[0]:.2f} bits")
        return checked(
            gains[-1] <= gains[-2] + SLACK,
            f"Sensor {count} adds no more than sensor {count - 1} did",
            f"Sensor {count} adds more than sensor {count - 1} did",
            f"{gains[-1]:.2f} bits after {gains[-2]:.2f}",
        )

    def _factor(self, count: int) -> Fact:
        survey = self.surveys[count]
        share = survey.bits / survey.upper_bound
        return checked(
            share >= _FACTOR - SLACK,
            "Greedy tells at least 63% of what the best sites would",
            "Greedy may tell less than 63% of what the best sites would",
            f"here at least {math.floor(100 * share + SLACK)}%",
        )

    def _watched_link(self, link: Path, count: int) -> Fact:
        alone = self._told([link])
        now = max(self._told([*self.order[:count], link]) - self.bits[count], 0)
        return checked(
            now <= alone + SLACK,
            "Your link adds no more now than it would have at the start",
            "Your link adds more now than it would have at the start",
            f"{now:.2f} bits against {alone:.2f}",
        )

    def _told(self, sites: Iterable[Path]) -> float:
        """The entropy of which of these sites a trip passes."""
        chosen, classes = frozenset(sites), defaultdict[frozenset[Path], float](float)
        for route, flow in self.flows.items():
            classes[chosen.intersection(links_of(route))] += flow
        return _entropy(classes.values())

    def _chart(self, count: int) -> Chart:
        bounds = [(0, 0.0), *((k, survey.upper_bound) for k, survey in self.surveys.items())]
        series = [
            Series("greedy", list(enumerate(self.bits))),
            Series("no sites tell more", bounds, is_bound=True),
            Series("63% of that", [(k, _FACTOR * bound) for k, bound in bounds]),
        ]
        return Chart("sensors", "bits told", series, rule=count)


def _entropy(flows: Iterable[float]) -> float:
    positive = [flow for flow in flows if flow > 0]
    total = math.fsum(positive)
    return math.fsum(flow / total * math.log2(total / flow) for flow in positive)
