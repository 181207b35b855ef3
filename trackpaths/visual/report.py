"""A result as a page that one can send to a colleague, or print for a field crew."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from .. import __version__
from ..api.promises import outlook_of
from ..core.sites import Sites
from ..formats.saved_network import network_name
from ..formats.writers.names import NetworkNames
from ..formats.writers.setting import traffic_of
from ..formats.writers.site_rows import Record, site_rows
from ..plans import as_result
from ..result import Column, Names, Result, ResultTable
from ..wording import capitalized, counted, plural
from .charts import chart_svg
from .page import Cell, Link, SiteNumber, figures, map_html, page, paragraph, table, tag, to_html
from .results import picture_of, site_map

_OFF_THE_LIST = "Real drivers also leave the list, so expect less; a survey plans for that."
# The columns of `site_rows` that say where a site is.
_WHERE = (
    Column("label"),
    Column("streets", heading="where"),
    Column("direction"),
    Column("source_label", heading="from"),
    Column("target_label", heading="to"),
    Column("link_id", heading="id"),
)


def report_html(
    graph: Any,
    result: Any,
    *,
    warnings: Iterable[str] = (),
    command: str = "",
    network: str = "",
) -> str:
    """The answer, the question, what is proved, the map, the chart, the tables and the sites.

    `graph` may be a Layout. `warnings` are notes on the input, `command` makes the result again,
    and `network` names the network, in place of the graph's attribute "name".
    """
    known = as_result(result)
    if known is None:
        return to_html(picture_of(graph, result))
    picture = site_map(graph, known)
    sites = picture.sites
    names = NetworkNames(sites)
    outlook = outlook_of(known)
    parts = [
        figures(known.figures() | (outlook.figures() if outlook else {})),
        paragraph("Question.", _question(known, names, sites)),
        paragraph("What is proved.", known.proved()),
        paragraph("What is assumed.", known.assumed()),
        paragraph("On the road.", f"{outlook} {_OFF_THE_LIST}" if outlook else ""),
    ]
    if known.main_picture == "chart":
        parts += [*_chart_and_tables(known, names), tag("h2", "The map"), map_html(picture)]
    else:
        parts += [map_html(picture), *_chart_and_tables(known, names)]
    parts += _sites(known, names, sites)
    if notes := list(dict.fromkeys([*warnings, *(outlook.warnings if outlook else ())])):
        parts += [tag("h2", "Notes on the input"), *(tag("p", note) for note in notes)]
    if command:
        parts += [tag("h2", "To reproduce"), tag("pre", command)]
    parts.append(tag("footer", f"Made with trackpaths {__version__}."))
    network = capitalized(network or network_name(sites.network.original))
    title = known.title(names)
    return page(f"{network} – {title}" if network else title, parts)


def _question(result: Result, names: Names, sites: Sites) -> str:
    sentences = [result.question(names)]
    for key in ("required", "forbidden"):
        if count := len(result.parameters.get(key, ())):
            sentences.append(f"{counted(count, 'site is', 'sites are')} {key}.")
    vertices = counted(sites.network.size, "vertex", "vertices")
    links = counted(sites.network.original.ecount(), "link")
    return " ".join([*sentences, f"The network has {vertices} and {links}."])


def _chart_and_tables(result: Result, names: Names) -> Iterator[str]:
    heading = ""
    if (chart := result.chart()) is not None:
        heading = chart.title
        yield tag("h2", heading) + chart_svg(chart, width=640)
    for one in result.tables():
        if one.rows and one.shown != 0:
            if one.title != heading:
                yield tag("h2", one.title)
            yield from _table(one, names)


def _table(one: ResultTable, names: Names) -> Iterator[str]:
    cells = one.cells(names)
    note = one.note
    if len(cells) < len(one.rows):
        note += f" These are the first {len(cells):,} of {len(one.rows):,}."
    yield paragraph("", note.strip())
    yield table(one.columns, cells)


def _sites(result: Result, names: Names, sites: Sites) -> Iterator[str]:
    """A row for each site. A column that says nothing is left out."""
    held = Counter(result.sites)
    if not held:
        return
    own, traffic = result.site_table(), traffic_of(result)
    rows = dict(zip(result.sites, site_rows(sites, result), strict=True))
    required = set(result.parameters.get("required", ()))
    for site, row in rows.items():
        row["site"] = names.typed(site).replace("->", "→")
        row["position"] = _position(row)
        row["sensors"] = held[site]
        if site in required and not row.get("note"):
            row["note"] = "required"
        if traffic is not None and traffic.part is not None and row["flow"]:
            row["part"] = traffic.part.at(result.on).get(site, 0) / row["flow"]
    on_earth = any("openstreetmap" in row for row in rows.values())
    columns = [
        Column("number", "number", "no."),
        Column("site", "site", sites.noun),
        *_WHERE,
        Column("position", heading="latitude, longitude" if on_earth else "x, y"),
        Column("sensors", "number"),
        Column("flow", "amount"),
        *([Column("part", "share", traffic.part.label)] if traffic and traffic.part else []),
        Column("note"),
    ]
    taken = {column.key for column in own.columns}
    columns = [column for column in columns if column.key not in taken] + list(own.columns)
    columns = [column for column in columns if _says_something(column, rows.values())]
    yield tag("h2", f"The {counted(len(held), 'site')}")
    linked = f"The {plural(len(held), 'position links', 'positions link')} to OpenStreetMap."
    yield paragraph("", f"{own.note} {linked}".strip() if on_earth else own.note)
    yield table(columns, ([_cell(c, row, names) for c in columns] for row in rows.values()))


def _says_something(column: Column, rows: Iterable[Record]) -> bool:
    values = [row.get(column.key) for row in rows]
    if column.key in ("cost", "sensors"):
        return any(value not in (None, 1) for value in values)
    return any(value not in (None, "") for value in values)


def _position(row: Record) -> str:
    if row["x"] is None:
        return ""
    if row.get("openstreetmap"):
        return f"{row['y']:.5f}, {row['x']:.5f}"
    return f"{row['x']:.8g}, {row['y']:.8g}"


def _cell(column: Column, row: Record, names: Names) -> Cell:
    if column.key == "site":
        return str(row["site"])
    text = names.cell(column.kind, row.get(column.key))
    if column.key == "number":
        return SiteNumber(text)
    if column.key == "position" and row.get("openstreetmap"):
        return Link(text, row["openstreetmap"])
    return text
