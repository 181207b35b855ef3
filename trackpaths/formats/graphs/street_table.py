"""Lines on a map become links: between their from and to fields, or else where they meet."""

from __future__ import annotations

from contextlib import suppress

import igraph
import numpy as np

from ...core.network import as_number
from ...errors import InputError
from ...wording import counted, listing
from ..draft import Draft
from ..io.source import Source
from ..streets.coordinates import Surface, locate
from ..streets.features import (
    axis_names,
    columns_of,
    declared_system,
    open_layer,
    point_table,
    table_of,
    warn_of_axis_order,
)
from ..streets.geojson import LINE, MapLayer
from ..streets.joining import TOLERANCE, Joined, join
from ..streets.levels import Levels, read_levels
from ..streets.lines import Floats, Indices, StreetLines, wkt_parts, wkt_system
from ..streets.map_files import choose_layer, is_map_file
from ..streets.osm import count_other_lines, is_osm
from ..tables.cleaning import drop_totals
from ..tables.reading import Reading
from ..tables.table import SAMPLE, Columns
from ..tables.vocabulary import FORWARD_COST, GEOMETRY, LENGTH, REVERSE_COST, TRAVEL_TIME
from .directions import finish_links
from .edge_roles import EDGES, unpack_tags
from .edge_rows import edges_between
from .node_table import add_node_table
from .street_ends import StreetEnds

_MANY_PIECES, _MOST_VERTICES = 10, 0.9  # A network has fewer pieces, and one with this share.


def read_streets(source: Source, layer: MapLayer | None = None) -> Draft:
    """The lines of a map file. Points beside lines with from and to fields describe the nodes."""
    layer = layer or open_layer(source, LINE)
    if source.options.sheet and not is_map_file(source):
        choose_layer(source, [layer.title] if layer.title else [], LINE)
    data, lines = _take_lines(source, layer)
    system = declared_system(source, layer)
    warn_of_axis_order(source, layer, lines.points)
    lines.points, surface = locate(source, lines.points, lines.steps(), system)
    reading = Reading(table_of(source, data, int(lines.rows[-1]) + 1), EDGES)
    unpack_tags(reading, data)
    ends = StreetEnds(reading, lines)
    if ends.columns is None:
        draft = _by_geometry(reading, data, lines, surface)
    else:
        draft = _by_fields(reading, data, lines, surface, ends)
    unused = len(layer.features)
    if ends.columns is not None and unused:
        with suppress(InputError):  # The points may be something else, such as traffic lights.
            nodes = point_table(source, layer, system)
            add_node_table(draft, nodes)
            unused -= len(nodes.lines)
    if unused:
        source.warn(f"features that are no lines were left out: {unused:,}.")
    return draft


def _take_lines(source: Source, layer: MapLayer) -> tuple[Columns, StreetLines]:
    """The properties and the geometry of the lines. They leave the layer, to free their memory."""
    features = [feature for feature in layer.features if feature.kind == LINE]
    if not features:
        raise source.error("there are no lines in this file; give the layer of the streets")
    layer.features[:] = [feature for feature in layer.features if feature.kind != LINE]
    return columns_of(source, features), StreetLines.gather(feature.parts for feature in features)


def lines_in_table(reading: Reading) -> StreetLines | None:
    """The lines of a table that has a column of them in well-known text."""
    columns = reading.table.columns

    def has_lines(at: int) -> bool:
        return any(map(wkt_parts, columns[at][:SAMPLE]))

    if not any(map(has_lines, reading.candidates(GEOMETRY))):
        return None
    return StreetLines.gather(map(wkt_parts, columns[reading.need(GEOMETRY, has_lines)]))


def from_lines_in_table(reading: Reading, lines: StreetLines, system: str | None = None) -> Draft:
    """The streets of a table that has `lines_in_table`, and no columns for their ends."""
    table, shapes = reading.table, reading.played[GEOMETRY]
    if lines.rows[-1] < len(table.lines) - 1:
        drop_totals(table)
    if len(lineless := np.setdiff1d(np.arange(len(table.lines)), lines.rows)):
        raise table.source.error(
            "this row has no whole LINESTRING; correct or remove it", table.lines[lineless[0]]
        )
    keys = {at: key for at, key in enumerate(table.header or ()) if key and at != shapes}
    data = table.attributes(keys)
    unpack_tags(reading, data)
    system = system or wkt_system(table.columns[shapes][0])
    lines.points, surface = locate(table.source, lines.points, lines.steps(), system)
    return _by_geometry(reading, data, lines, surface)


def _by_fields(
    reading: Reading, data: Columns, lines: StreetLines, surface: Surface, ends: StreetEnds
) -> Draft:
    """One link for each row, between the nodes that it names."""
    assert ends.columns is not None
    table, fit = reading.table, ends.fit(ends.columns)
    table.ends_named = True
    draft = edges_between(table, ends.columns)
    fields = [reading.heading(at) for at in ends.columns]
    draft.edge_data = {key: values for key, values in data.items() if key not in fields}
    spans, backwards = lines.row_spans(), set(fit.drawn_backwards)
    draft.edge_data["geometry"] = [
        lines.text(first, last, backwards=row in backwards)
        for row, (first, last) in enumerate(spans.tolist())
    ]
    _add_lengths(draft, _lengths(lines, surface, spans))
    points = np.empty((len(draft.names), 2))
    for side, at in enumerate(ends.columns):
        points[draft.ends[:, side]] = [fit.places[name] for name in table.columns[at]]
    _finish(reading, draft, points, surface, "")
    ends.warn_of_backward_lines()
    return draft


def _by_geometry(reading: Reading, data: Columns, lines: StreetLines, surface: Surface) -> Draft:
    """Links between the vertices 1, 2, …, which lie where lines end or meet."""
    lines, levels = lines.without_repeats(), read_levels(reading)
    joined = join(lines, surface, levels, is_osm=is_osm(data))
    _warn_of_meetings(reading.table.source, lines, joined, levels, is_osm(data))
    _, first_use = np.unique(joined.ends, return_index=True)
    draft = Draft([str(v + 1) for v in range(len(first_use))], joined.ends)
    rows = lines.rows[lines.line_of_points()[joined.spans[:, 0]]]
    row_list = rows.tolist()
    draft.edge_data = {key: [values[row] for row in row_list] for key, values in data.items()}
    lengths = _lengths(lines, surface, joined.spans)
    _share_out(reading, draft.edge_data, rows, lengths)
    firsts, lasts = joined.spans.T.tolist()
    draft.edge_data["geometry"] = list(map(lines.text, firsts, lasts))
    _add_lengths(draft, lengths)
    points = lines.points[joined.spans.ravel()[first_use]]
    _finish(reading, draft, points, surface, f" Ends within {TOLERANCE} m were joined.")
    return draft


def _lengths(lines: StreetLines, surface: Surface, spans: Indices) -> Floats:
    """The metres from the first to the last point of each span, without gaps between lines."""
    steps = surface.distances_along(lines.points)
    steps[lines.lasts[:-1]] = 0
    travelled = np.concatenate([[0], np.cumsum(steps)])
    return np.asarray(travelled[spans[:, 1]] - travelled[spans[:, 0]])


def _add_lengths(draft: Draft, lengths: Floats) -> None:
    has_own = "length" in map(str.casefold, draft.edge_data)
    draft.edge_data["length_m"] = np.round(lengths, 3).tolist()
    if not has_own:
        draft.edge_data["length"] = list(draft.edge_data["length_m"])


def _share_out(reading: Reading, data: Columns, rows: Indices, lengths: Floats) -> None:
    """A row's own length, time and pgRouting costs are shared among the links cut from it."""
    whole = np.bincount(rows, lengths)[rows]
    cut = np.flatnonzero((np.bincount(rows)[rows] > 1) & (whole > 0))
    shares = dict(zip(cut.tolist(), (lengths[cut] / whole[cut]).tolist(), strict=True))
    header = reading.table.header
    columns = {*reading.candidates(LENGTH), *LENGTH.columns(header), *TRAVEL_TIME.columns(header)}
    if reverse_costs := reading.candidates(REVERSE_COST):
        columns.update(reverse_costs, FORWARD_COST.columns(header))
    for key in {reading.heading(at) for at in columns} & data.keys():
        for link, share in shares.items():
            if 0 < (value := as_number(data[key][link])) < np.inf:
                data[key][link] = float(f"{value * share:.9g}")


def _finish(reading: Reading, draft: Draft, points: Floats, surface: Surface, rule: str) -> None:
    source = reading.table.source
    draft.vertex_data |= dict(zip(axis_names(surface), points.T.tolist(), strict=True))
    draft.in_plane = surface is Surface.PLANE
    if others := count_other_lines(draft.edge_data):
        source.warn(
            f"lines that are no highways, such as rivers and fences, became links too: {others:,}. "
            "To leave them out, export only the lines with a value for 'highway'."
        )
    network = igraph.Graph(len(draft.names), zip(*draft.ends.T.tolist(), strict=True))
    sizes = network.connected_components().sizes()
    if len(sizes) >= _MANY_PIECES or max(sizes) < _MOST_VERTICES * len(draft.names):
        source.warn(
            f"the lines fall into {len(sizes):,} pieces, of which the largest has {max(sizes):,} "
            f"of the {len(draft.names):,} vertices.{rule} Check that they meet at junctions."
        )
    finish_links(reading, draft, facts=[surface.value])


def _warn_of_meetings(
    source: Source, lines: StreetLines, joined: Joined, levels: Levels, levels_are_certain: bool
) -> None:
    def where(points: list[int]) -> str:
        return f"{counted(len(points), 'place')}, such as {tuple(lines.points[points[0]].tolist())}"

    if joined.passing and not levels_are_certain:
        source.warn(
            f"lines on different levels, by {listing(map(repr, levels.headings))}, were not joined "
            f"at {where(joined.passing)}. If they do meet, rename those fields."
        )
    if joined.passing_by_height:
        source.warn(
            f"lines of different heights were not joined at {where(joined.passing_by_height)}. "
            "If they do meet, save them without heights."
        )
    if joined.touching:
        source.warn(
            f"a line ends in the middle of another, which it only touches, at "
            f"{where(joined.touching)}. They share no point there and were not joined. If these "
            "are junctions, split the lines there, as with QGIS's 'Split with lines'."
        )
