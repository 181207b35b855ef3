"""The protocol of results. The command, the report, the explorer and the writers know only this."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from .wording import html_table, link_text, listing, number, percent, route_text

Path = tuple[Any, ...]
Point = tuple[float, float]
Kind = Literal["text", "number", "amount", "share", "vertex", "site", "sites", "route", "routes"]


def _rounded(flow: float) -> str:
    """A flow in a table, where columns read best without decimals."""
    return f"{flow:,.0f}" if abs(flow) >= 10 else f"{flow:.2g}"


_NUMERALS = {"number": number, "amount": _rounded, "share": percent}


class Result:
    """An answer that says what it is, so that it can be shown and saved without knowing its class.

    A kind of result has the attributes `problem`, `sites`, `on` and `parameters`, and writes
    `summary`, `question`, `proved` and `to_dict`. The other methods have defaults. It is falsy
    only if its answer is a no. If it is about listed routes, `parameters["routes"]` holds them.
    """

    # Whether the result chose its sites, or was given them.
    chooses_sites: ClassVar[bool] = True
    # The name of the table that its CSV holds: "sites", or one of `tables`.
    csv_table: ClassVar[str] = "sites"
    # What `plot` and an SVG file show.
    main_picture: ClassVar[Literal["map", "chart"]] = "map"
    file_kinds: ClassVar[tuple[str, ...]] = ("html", "svg", "csv", "json", "graphml", "geojson")

    # At run time these would become the defaults of a dataclass's fields of the same names.
    if TYPE_CHECKING:

        @property
        def problem(self) -> str: ...
        @property
        def sites(self) -> tuple[Any, ...]: ...
        @property
        def on(self) -> str: ...
        @property
        def parameters(self) -> Mapping[str, Any]: ...

    @property
    def summary(self) -> str:
        """The answer in one line, the same on every run."""
        raise NotImplementedError

    def headline(self, names: Names) -> str:
        """The answer as the title of a picture."""
        return self.summary

    def title(self, names: Names) -> str:
        """The answer as the title of a report, which tells the rest below it."""
        return self.headline(names)

    def question(self, names: Names) -> str:
        """What was asked, in whole sentences."""
        raise NotImplementedError

    def proved(self) -> str:
        """What is certain about the answer, in whole sentences; "" if nothing is claimed."""
        raise NotImplementedError

    def assumed(self) -> str:
        """What the answer takes for granted, in whole sentences."""
        return ""

    def figures(self) -> dict[str, str]:
        """The few numbers that a report leads with, such as {"of the trips are seen": "91.2%"}."""
        return {}

    def site_legend(self) -> str:
        """What a map's legend calls one of its sites."""
        return "tracker"

    def site_table(self) -> ResultTable:
        """What the result knows of its sites, such as "cost" and "note": a row for each of `sites`.

        Names, positions and the flow of `traffic` are added from the network.
        """
        return ResultTable("sites", "The sites", [], [{} for _ in self.sites])

    def tables(self) -> list[ResultTable]:
        """Its other tables, in the order of the report."""
        return []

    def chart(self) -> Chart | None:
        """Its line chart."""
        return None

    def traffic(self) -> Traffic | None:
        """The flows to draw on its map."""
        return None

    def highlight(self) -> Highlight:
        """The routes, the cycle and the failed sensors to point out on its map."""
        return Highlight()

    def promise(self) -> Promise | None:
        """The trips of a result that assumes every reading is made.

        The command and the report then add a forecast for sensors that miss some vehicles.
        """
        return None

    def lines(self, names: Names) -> list[str]:
        """What the command prints: by default one line on the result, and one for each site."""
        return [repr(self), *names.column(self.sites)]

    def for_csv(self) -> Result:
        """The result whose `csv_table` is saved. Nearly always it is this one."""
        return self

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data for JSON."""
        raise NotImplementedError

    @property
    def lists_routes(self) -> bool:
        """Whether it is about listed routes. Otherwise "routes" names a family, or is absent."""
        return not isinstance(self.parameters.get("routes", "all"), str)

    def names(self) -> Names:
        """How its sites are written where no network is at hand."""
        return Names(self.on, one_way=self.lists_routes)

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        rows = {"answer": repr(self), self.on: self.names().sites(self.sites) or "none"}
        return html_table(rows | self.figures())


class Names:
    """Writes vertices, sites and routes by their ids. A subclass adds a network's labels."""

    arrow = "->"

    def __init__(self, on: str, *, one_way: bool = False) -> None:
        self.on, self.one_way = on, one_way

    def typed(self, site: Any) -> str:
        """A site as people type it."""
        return link_text(site, self.one_way) if self.on == "links" else str(site)

    def label(self, site: Any) -> str:
        """What else people call a site, such as its street, or ""."""
        return ""

    def vertex(self, vertex: Any) -> str:
        """A vertex, with its label if it has one."""
        return str(vertex)

    def site(self, site: Any) -> str:
        """A site, with its label if it has one."""
        return self.typed(site)

    def sites(self, sites: Iterable[Any], most: int = 20) -> str:
        """Sites on one line, each by its label if it has one."""
        return listing((self.label(site) or self.typed(site) for site in sites), most=most)

    def route(self, route: Path) -> str:
        """A whole route on one line."""
        return route_text(route, map(self.vertex, route), self.arrow)

    def column(self, sites: Iterable[Any]) -> list[str]:
        """A line for each site, with the labels aligned."""
        named = [(self.typed(site), self.label(site)) for site in sites]
        width = max((len(name) for name, _ in named), default=0)
        return [f"{name:{width}}  {label}" if label else name for name, label in named]

    def cell(self, kind: Kind, value: Any) -> str:
        """A value of a table, for people to read."""
        if value is None:
            return ""
        match kind:
            case "text":
                return str(value)
            case "vertex":
                return self.vertex(value)
            case "site":
                return self.site(value)
            case "sites":
                return ", ".join(map(self.site, value))
            case "route":
                return self.route(value)
            case "routes":
                return " | ".join(map(self.route, value))
        return _NUMERALS[kind](value)


@dataclass(frozen=True)
class Column:
    """A column of a table. `key` picks its value from a row, and heads it in a CSV.

    `kind` says what the values are. An "amount" is a flow, rounded for people; a "share" is from
    0 to 1; "sites" and "routes" are sequences. `heading` is for people, and by default the key.
    """

    key: str
    kind: Kind = "text"
    heading: str = ""

    @property
    def title(self) -> str:
        return self.heading or self.key.replace("_", " ")

    @property
    def is_numeric(self) -> bool:
        return self.kind in _NUMERALS


@dataclass(frozen=True)
class ResultTable:
    """Rows of raw values. A report has the first `shown` rows under the `title`; a CSV has all.

    With `shown=0` the table is for the CSV alone, and with None the report has every row.
    """

    name: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Mapping[str, Any]]
    note: str = ""
    shown: int | None = 20

    def cells(self, names: Names) -> list[list[str]]:
        """The rows that are shown, as text."""
        return [
            [names.cell(column.kind, row.get(column.key)) for column in self.columns]
            for row in self.rows[: self.shown]
        ]

    def lines(self, names: Names) -> list[str]:
        """The headings and the rows that are shown, aligned for a terminal."""
        rows = [[column.title for column in self.columns], *self.cells(names)]
        aligned = []
        for column, cells in zip(self.columns, zip(*rows, strict=True), strict=True):
            align, width = str.rjust if column.is_numeric else str.ljust, max(map(len, cells))
            aligned.append([align(cell, width) for cell in cells])
        return ["  ".join(row).rstrip() for row in zip(*aligned, strict=True)]


@dataclass(frozen=True)
class Series:
    """One line of a Chart. A bound is drawn thin, grey and dashed. `hover` has a text a point."""

    name: str
    points: Sequence[Point]
    is_bound: bool = False
    hover: Sequence[str] = ()


@dataclass(frozen=True)
class Chart:
    """Lines over two axes that start at 0, named `across` and `up`.

    With `shares` the upright axis runs to 100%. The point `mark` gets a dot and its value, and
    an upright line stands at x = `rule`. `title` heads the chart in a report.
    """

    across: str
    up: str
    series: Sequence[Series]
    title: str = ""
    shares: bool = False
    mark: Point | None = None
    rule: float | None = None


@dataclass(frozen=True)
class Traffic:
    """The flow on each link (u, v) or (u, v, k), and at each vertex if the sites are vertices.

    A `part` of it, such as what is identified, is drawn within the whole. `label` is for legends.
    """

    links: Mapping[Path, float]
    vertices: Mapping[Any, float]
    label: str = "flow"
    part: Traffic | None = None

    @classmethod
    def along(
        cls, flows: Iterable[tuple[Path, float]], label: str = "flow", part: Traffic | None = None
    ) -> Traffic:
        """The sums over pairs of a route and its flow."""
        links, vertices = defaultdict[Path, float](float), defaultdict[Any, float](float)
        for route, flow in flows:
            vertices[route[0]] += flow
            for link in links_of(route):
                links[link] += flow
        # All other flow at a vertex has come in by a link.
        for link, flow in links.items():
            vertices[link[1]] += flow
        return cls(dict(links), dict(vertices), label, part)

    def at(self, on: str) -> Mapping[Any, float]:
        """The flow at each site of this kind."""
        return self.links if on == "links" else self.vertices


@dataclass(frozen=True)
class Promise:
    """The `flows` on the listed routes, of which some are `identified`.

    If there are trips on other routes too, `all_trips` is their number with these.
    """

    flows: Mapping[Path, float]
    identified: Sequence[Path]
    all_trips: float | None = None


@dataclass(frozen=True)
class Highlight:
    """What a map points out: one or two `routes`, named by `labels`, a cycle and failed sensors."""

    routes: Sequence[Path] = ()
    cycle: Path | None = None
    failed: Sequence[Any] = ()
    labels: Sequence[str] = ("one route", "the other route")

    def lines(self, names: Names) -> list[str]:
        """The cycle or the routes, indented for a terminal."""
        if self.cycle:
            return ["  " + " - ".join(map(names.vertex, self.cycle))]
        return ["  " + names.route(route) for route in self.routes]


def links_of(route: Path) -> Iterable[Path]:
    """The links that a route takes. A Route knows which of several parallel ones."""
    return getattr(route, "links", None) or pairwise(route)
