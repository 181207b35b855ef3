"""Files in and out. docs/formats.md and docs/tables.md describe what is read and written."""

from .examples import example, example_demand, example_names
from .graphs.dataframe import from_dataframe
from .io.output import check_output, write_whole
from .reading import parse_graph, read_graph
from .tables.reading import readings
from .traffic.demand import parse_demand, read_demand
from .traffic.route_list import parse_flows, read_flows, read_routes
from .traffic.site_list import parse_vertices, read_vertices
from .writers.results import result_text

__all__ = [
    "check_output",
    "example",
    "example_demand",
    "example_names",
    "from_dataframe",
    "parse_demand",
    "parse_flows",
    "parse_graph",
    "parse_vertices",
    "read_demand",
    "read_flows",
    "read_graph",
    "read_routes",
    "read_vertices",
    "readings",
    "result_text",
    "write_whole",
]
