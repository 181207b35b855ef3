"""GraphML, GEXF and XGMML, read as a stream by expat, with entities refused.

igraph's GraphML reader is not used: it drops yEd's labels and positions, and expands entities.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any, NoReturn
from xml.parsers import expat

from ..draft import Draft, Records
from ..io import limits
from ..io.source import Source, shown

SIGNATURE = r"\s*+<(?:\?xml|!--|!doctype|(?:\w+:)?(?:graphml|gexf|graph|html)[\s>])"
_CHUNK = 1 << 20
_GRAPHML, _GEXF, _XGMML = "graphml", "gexf", "graph"  # the root element of each format
_ITEM_PARENTS = frozenset(["graph", "nodes", "edges"])
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_ONE_WAY = _TRUTH | {"directed": True, "undirected": False, "mutual": False}
_NUMERIC = frozenset(["int", "integer", "long", "float", "double", "real"])
# OSMnx declares everything as a string, and converts these when it reads a file.
_OSMNX_NUMBERS = (
    "osmid length x y lon lat elevation street_count speed_kph travel_time grade bearing"
)

XmlAttributes = dict[str, str]


@dataclass(slots=True)
class _Item:
    """A node or an edge whose end tag has not come yet."""

    tag: str
    xml: XmlAttributes
    line: int
    data: dict[str, Any]


@dataclass(slots=True)
class _Key:
    """A declared attribute. Its `name` is None if it only holds yEd's drawing."""

    name: str | None
    kind: str
    domain: str

    def value(self, text: str) -> Any:
        if self.kind == "boolean":
            return _TRUTH.get(text.strip().lower(), text)
        # Numbers stay text here: whole columns are converted at the end.
        return text.strip() if self.kind in _NUMERIC else text


def read_markup(source: Source) -> Draft:
    """Read any of the three. They share `node` and `edge`, and differ in their attributes."""
    return _Reader(source).read()


class _Reader:
    """expat calls `start` and `end` for each element, and they look up its handler by its tag."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.records = Records(source)
        self.root = ""
        self.open_tags: list[str] = []
        # The node or edge that the current element describes. Inside a port or an inner graph
        # there is none. `suspended` has what it was around each open node, edge, port and graph.
        self.described: _Item | None = None
        self.suspended: list[_Item | None] = []
        self.open_graphs: list[bool] = []  # whether the edges of each are one-way by default
        self.seen_graph = False
        self.keys: dict[str, dict[str, _Key]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self.key: _Key | None = None  # the one that is being declared, or given a value
        self.gexf_class = "node"  # what the open <attributes> declares attributes for
        self.text: list[str] = []
        self.meta_edges = 0
        # XGMML may list a node or an edge both inside a group and outside it.
        self.grouped_nodes: set[str | None] = set()
        self.grouped_less_ungrouped: Counter[tuple[str | None, ...]] = Counter()

        self.on_start: dict[str, Callable[[str, XmlAttributes], None]] = {
            "node": self.start_item,
            "edge": self.start_item,
            "data": self.start_data,
            "graph": self.start_graph,
            "port": self.start_part,
            "hyperedge": self.refuse_hyperedge,
            "attributes": self.start_declarations,
            "key": self.declare,
            "attribute": self.declare,
            "default": self.start_text,
            "NodeLabel": self.start_text,
            "Label.Text": self.start_text,
            "attvalue": self.gexf_value,
            "position": self.gexf_position,
            "att": self.xgmml_value,
            "Geometry": self.drawn_position,
            "graphics": self.drawn_position,
        }
        self.on_end: dict[str, Callable[[], None]] = {
            "node": self.end_node,
            "edge": self.end_edge,
            "data": self.end_data,
            "graph": self.end_graph,
            "port": self.end_part,
            "default": self.end_default,
            "NodeLabel": self.end_label,
            "Label.Text": self.end_label,
        }
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start_root
        self.parser.EndElementHandler = self.end
        self.parser.StartDoctypeDeclHandler = self.doctype

    def read(self) -> Draft:
        self.parse()
        if self.meta_edges:
            self.source.warn(f"meta-edges of collapsed groups were left out: {self.meta_edges}.")
        kinds = {key.kind for keys in self.keys.values() for key in keys.values()}
        if self.root == _GRAPHML and kinds <= {"string"}:
            self.records.declared_strings -= set(product(("node", "edge"), _OSMNX_NUMBERS.split()))
        # networkx and OSMnx write as the id a key that only tells parallel edges apart.
        data = self.records.edge_data
        ids = [edge_id for edge_id in data.get("id", ()) if edge_id is not None]
        if ids.count("0") > 1 and all(str(edge_id).isdigit() for edge_id in ids):
            data.setdefault("key", data.pop("id"))
        return self.records.draft(False)

    def parse(self) -> None:
        text, fed = self.source.text.lstrip(), 0
        try:
            for start in range(0, len(text), _CHUNK):
                chunk = text[start : start + _CHUNK].encode("utf-8", "replace")
                self.parser.Parse(chunk, False)
                fed += len(chunk)
                # expat scans an unfinished tag again with every chunk.
                waiting = fed - self.parser.CurrentByteIndex
                self.source.limit(waiting, limits.LINE, "characters in a tag")
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise self.source.error(
                f"the XML is cut off or damaged ({expat.ErrorString(error.code)}); export it again",
                error.lineno,
            ) from None

    def refuse(self, message: str) -> NoReturn:
        raise self.source.error(message, self.parser.CurrentLineNumber)

    def refuse_hyperedge(self, tag: str, xml: XmlAttributes) -> None:
        self.refuse("hyperedges are not supported; replace each with a node and plain edges")

    def doctype(self, name: str, system: str | None, public: str | None, inner: bool) -> None:
        if inner or re.search(r"&(?!#|(?:amp|lt|gt|quot|apos);)\w+;", self.source.text):
            self.refuse("XML entities are never expanded; remove the DOCTYPE and write them out")

    # Elements in general

    def start_root(self, tag: str, xml: XmlAttributes) -> None:
        self.root = _without_prefix(tag)
        if self.root not in (_GRAPHML, _GEXF, _XGMML):
            self.refuse(f"XML that begins with {shown(self.root)} is not GraphML, GEXF or XGMML")
        self.parser.StartElementHandler = self.start
        self.start(tag, xml)

    def start(self, tag: str, xml: XmlAttributes) -> None:
        if ":" in tag:
            tag = _without_prefix(tag)
        self.open_tags.append(tag)
        if len(self.open_tags) > limits.DEPTH:
            self.source.limit(len(self.open_tags), limits.DEPTH, "levels of nesting")
        if handler := self.on_start.get(tag):
            handler(tag, xml)

    def end(self, _: str) -> None:
        if handler := self.on_end.get(self.open_tags.pop()):
            handler()

    def start_text(self, tag: str, xml: XmlAttributes) -> None:
        self.text.clear()
        self.parser.CharacterDataHandler = self.text.append

    def end_text(self) -> str:
        self.parser.CharacterDataHandler = None
        text = "".join(self.text)
        self.text.clear()
        return text

    # Graphs, nodes and edges

    def start_graph(self, tag: str, xml: XmlAttributes) -> None:
        """A graph inside a node or an attribute is a group; its nodes and edges count too."""
        if self.seen_graph and not self.open_graphs:
            self.refuse("a second graph begins here; keep one graph in each file")
        self.seen_graph = True
        default = xml.get("edgedefault") or xml.get("defaultedgetype") or xml.get("directed", "")
        self.open_graphs.append(self.is_one_way(default))
        self.start_part(tag, xml)

    def end_graph(self) -> None:
        self.open_graphs.pop()
        self.end_part()

    def is_one_way(self, declared: str | None) -> bool:
        """What an edge or a graph declares, or else the default of the graph around it."""
        if declared and declared.lower() in _ONE_WAY:
            return _ONE_WAY[declared.lower()]
        return self.open_graphs[-1] if self.open_graphs else False

    def start_part(self, tag: str, xml: XmlAttributes) -> None:
        self.suspended.append(self.described)
        self.described = None

    def end_part(self) -> None:
        self.described = self.suspended.pop()

    def start_item(self, tag: str, xml: XmlAttributes) -> None:
        if self.open_tags[-2] in _ITEM_PARENTS:
            if self.root == _XGMML:
                xml = {_without_prefix(key): value for key, value in xml.items()}
            self.suspended.append(self.described)
            self.described = _Item(tag, xml, self.parser.CurrentLineNumber, {})

    def close_item(self) -> _Item | None:
        """The node or edge that ends here, with all its data. None if it only refers to one."""
        item = self.described
        if item is None or self.open_tags[-1] not in _ITEM_PARENTS:
            return None
        self.described = self.suspended.pop()
        xml = item.xml
        if "label" in xml or "weight" in xml:
            item.data = {key: xml[key] for key in ("label", "weight") if key in xml} | item.data
        if defaults := self.defaults[item.tag]:
            item.data = defaults | item.data
        if "href" in xml and "source" not in xml and (self.in_group() or "id" not in xml):
            return None
        return item

    def end_node(self) -> None:
        if (node := self.close_item()) is None:
            return
        name = node.xml.get("id")
        if self.root == _XGMML and self.in_group():
            self.grouped_nodes.add(name)
        if name not in self.grouped_nodes or name not in self.records.names:
            self.records.vertex(name, node.data, node.line)

    def end_edge(self) -> None:
        if (edge := self.close_item()) is None:
            return
        xml, data = edge.xml, edge.data
        if "__isMetaEdge" in data and _TRUTH.get(str(data["__isMetaEdge"])):
            self.meta_edges += 1
            return
        if self.root == _XGMML and self.is_repeated(xml):
            return
        if "id" in xml:
            data.setdefault("id", xml["id"])
        if self.root == _GEXF:
            data.setdefault("weight", "1")
        one_way = self.is_one_way(xml.get("directed") or xml.get("type"))
        self.records.edge(xml.get("source"), xml.get("target"), data, edge.line, one_way)

    def in_group(self) -> bool:
        return self.root == _XGMML and len(self.open_graphs) > 1

    def is_repeated(self, xml: XmlAttributes) -> bool:
        """Whether this edge has come before, inside a group if it is outside one or conversely."""
        edge = tuple(map(xml.get, ("source", "target", "id", "label")))
        balance = self.grouped_less_ungrouped[edge]
        if self.in_group():
            self.grouped_less_ungrouped[edge] += 1
            return balance < 0
        self.grouped_less_ungrouped[edge] -= 1
        return balance > 0

    # Declarations of attributes

    def start_declarations(self, tag: str, xml: XmlAttributes) -> None:
        self.gexf_class = xml.get("class", "node")

    def declare(self, tag: str, xml: XmlAttributes) -> None:
        """GraphML's <key>, or GEXF's <attribute>."""
        if self.described:
            return
        code = xml.get("id", "")
        domain = xml.get("for", "all") if tag == "key" else self.gexf_class
        name = xml.get("attr.name") or xml.get("title") or code
        kind = xml.get("attr.type") or xml.get("type", "")
        self.key = _Key(None if "yfiles.type" in xml else name, kind, domain)
        for owner, keys in self.keys.items():
            # A key for nodes or for edges wins over one for all that has the same id.
            if domain == owner or (domain == "all" and code not in keys):
                keys[code] = self.key
                if kind == "string":
                    self.records.declared_strings.add((owner, name))

    def end_default(self) -> None:
        text, key = self.end_text(), self.key
        if key is not None and key.name is not None and text.strip():
            for owner, defaults in self.defaults.items():
                if key.domain in (owner, "all"):
                    defaults[key.name] = key.value(text)

    # Values of attributes

    def start_data(self, tag: str, xml: XmlAttributes) -> None:
        self.key = None
        if self.described:
            code = xml.get("key", "")
            self.key = self.keys[self.described.tag].get(code) or _Key(code, "", self.described.tag)
            self.text.clear()
            self.parser.CharacterDataHandler = self.text.append

    def end_data(self) -> None:
        self.parser.CharacterDataHandler = None
        key = self.key
        if self.described and key is not None and key.name is not None:
            self.described.data[key.name] = key.value("".join(self.text))

    def end_label(self) -> None:
        text, item = self.end_text().strip(), self.described
        if item is not None and text:
            item.data.setdefault("label", text)

    def gexf_value(self, tag: str, xml: XmlAttributes) -> None:
        if item := self.described:
            code = xml.get("for") or xml.get("id", "")
            key = self.keys[item.tag].get(code) or _Key(code, "", item.tag)
            item.data[str(key.name)] = key.value(xml.get("value", ""))

    def xgmml_value(self, tag: str, xml: XmlAttributes) -> None:
        if (item := self.described) and self.open_tags[-2] == item.tag and "value" in xml:
            item.data[xml.get("name", "")] = xml["value"]
            if xml.get("type") == "string":
                self.records.declared_strings.add((item.tag, xml.get("name", "")))

    def gexf_position(self, tag: str, xml: XmlAttributes) -> None:
        if (item := self.described) and item.tag == "node":
            item.data.update(x=xml.get("x"), y=xml.get("y"))

    def drawn_position(self, tag: str, xml: XmlAttributes) -> None:
        if (item := self.described) and item.tag == "node" and "x" not in item.data:
            item.data.update(on_screen(xml))


def _without_prefix(name: str) -> str:
    return name.rpartition(":")[2]


def on_screen(box: dict[str, Any]) -> dict[str, float]:
    """The position of a box that a graph editor drew. On a screen, y points down."""
    try:
        x = float(box["x"]) + float(box.get("width", 0)) / 2
        return {"x": x, "y": 0.0 - float(box["y"]) - float(box.get("height", 0)) / 2}
    except (KeyError, ValueError, TypeError, OverflowError):
        return {}
