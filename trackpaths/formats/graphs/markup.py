"""GraphML, GEXF and XGMML, read as a stream by expat, with entities refused.

igraph's GraphML reader is not used: it drops yEd's labels and positions, and expands entities.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import product
from typing import Any
from xml.parsers import expat

from ..draft import Draft, Records
from ..io import limits
from ..io.source import Source, shown

SIGNATURE = r"\s*+<(?:\?xml|!--|!doctype|(?:\w+:)?(?:graphml|gexf|graph|html)[\s>])"
_CHUNK = 1 << 20
_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_ONE_WAY = _TRUTH | {"directed": True, "undirected": False, "mutual": False}
_NUMERIC = ("int", "integer", "long", "float", "double", "real")
_TEXT_TAGS = ("data", "default", "NodeLabel", "Label.Text")
# OSMnx declares everything as a string, and converts these when it reads a file.
_OSMNX_NUMBERS = (
    "osmid length x y lon lat elevation street_count speed_kph travel_time grade bearing"
)


@dataclass
class _Item:
    """A node or an edge whose end tag has not come yet."""

    tag: str
    own: dict[str, str]
    line: int
    depth: int
    data: dict[str, Any] = field(default_factory=dict)


@dataclass
class _Key:
    """A declared attribute."""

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
    def __init__(self, source: Source) -> None:
        self.source, self.records = source, Records(source)
        self.tags: list[str] = []
        self.items: list[_Item] = []
        self.keys: dict[tuple[str, str], _Key] = {}
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self.key: _Key | None = None
        self.domain = "node"
        self.text: list[str] = []
        self.directed: list[bool] = []  # the default of each open graph
        self.graphs = self.meta_edges = 0
        self.root = ""
        self.surplus: Counter[tuple[str | None, ...]] = Counter()
        self.members: set[str | None] = set()
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.StartDoctypeDeclHandler = self.doctype

    def read(self) -> Draft:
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
        if self.meta_edges:
            self.source.warn(f"meta-edges of collapsed groups were left out: {self.meta_edges}.")
        if self.root == "graphml" and all(key.kind == "string" for key in self.keys.values()):
            self.records.texts -= set(product(self.defaults, _OSMNX_NUMBERS.split()))
        # networkx and OSMnx write as the id a key that only tells parallel edges apart.
        data = self.records.edge_data
        ids = [own for own in data.get("id", ()) if own is not None]
        if ids.count("0") > 1 and all(str(own).isdigit() for own in ids):
            data.setdefault("key", data.pop("id"))
        return self.records.draft(False)

    def refuse(self, message: str) -> None:
        raise self.source.error(message, self.parser.CurrentLineNumber)

    def doctype(self, name: str, system: str | None, public: str | None, inner: bool) -> None:
        if inner or re.search(r"&(?!#|(?:amp|lt|gt|quot|apos);)\w+;", self.source.text):
            self.refuse("XML entities are never expanded; remove the DOCTYPE and write them out")

    def start(self, tag: str, own: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self.tags and tag not in ("graphml", "gexf", "graph"):
            self.refuse(f"XML that begins with {shown(tag)} is not GraphML, GEXF or XGMML")
        self.tags.append(tag)
        self.root = self.tags[0]
        if len(self.tags) > limits.DEPTH:
            self.source.limit(len(self.tags), limits.DEPTH, "levels of nesting")
        if tag in ("node", "edge") and self.tags[-2] in ("graph", "nodes", "edges"):
            self.items.append(_Item(tag, own, self.parser.CurrentLineNumber, len(self.tags)))
        elif tag == "graph":
            self.open_graph(own)
        elif tag in _TEXT_TAGS:
            if tag == "data":
                self.key = self.declared(own.get("key", ""))
            self.text = []
            self.parser.CharacterDataHandler = self.text.append
        elif tag == "hyperedge":
            self.refuse("hyperedges are not supported; replace each with a node and plain edges")
        elif self.items:
            self.describe(self.items[-1], tag, own)
        else:
            self.declare(tag, own)

    def open_graph(self, own: dict[str, str]) -> None:
        """A graph inside a node or an attribute is a group; its nodes and edges count too."""
        self.graphs += not self.directed
        if self.graphs > 1:
            self.refuse("a second graph begins here; keep one graph in each file")
        default = own.get("edgedefault") or own.get("defaultedgetype") or own.get("directed")
        self.directed.append(_ONE_WAY.get((default or "").lower(), any(self.directed[-1:])))

    def declare(self, tag: str, own: dict[str, str]) -> None:
        if tag == "attributes":
            self.domain = own.get("class", "node")
        elif tag in ("key", "attribute"):
            code, domain = own.get("id", ""), own.get("for", "all") if tag == "key" else self.domain
            name = own.get("attr.name") or own.get("title") or code
            kind = own.get("attr.type") or own.get("type", "")
            self.key = _Key(None if "yfiles.type" in own else name, kind, domain)
            self.keys[domain, code] = self.key
            if kind == "string":
                self.records.texts |= {(on, name) for on in self.defaults if domain in (on, "all")}

    def declared(self, code: str) -> _Key:
        domain = self.items[-1].tag if self.items else "graph"
        key = self.keys.get((domain, code)) or self.keys.get(("all", code))
        return key or _Key(code, "", domain)

    def owns(self, item: _Item) -> bool:
        """Whether the open element describes this item, and not its port or its inner graph."""
        return not {"port", "graph"}.intersection(self.tags[item.depth :])

    def describe(self, item: _Item, tag: str, own: dict[str, str]) -> None:
        if not self.owns(item):
            return
        if tag == "attvalue":
            key = self.declared(own.get("for") or own.get("id", ""))
            item.data[str(key.name)] = key.value(own.get("value", ""))
        elif tag == "att" and self.tags[-2] == item.tag and "value" in own:
            item.data[own.get("name", "")] = own["value"]
            if own.get("type") == "string":
                self.records.texts.add((item.tag, own.get("name", "")))
        elif item.tag == "node" and tag == "position":
            item.data.update(x=own.get("x"), y=own.get("y"))
        elif item.tag == "node" and tag in ("Geometry", "graphics") and "x" not in item.data:
            item.data.update(on_screen(own))

    def end(self, tag: str) -> None:
        tag = self.tags.pop()
        if tag in _TEXT_TAGS:
            self.parser.CharacterDataHandler = None
            self.store(tag, "".join(self.text))
            self.text = []
        elif tag in ("node", "edge") and self.tags[-1] in ("graph", "nodes", "edges"):
            self.finish(self.items.pop())
        elif tag == "graph":
            self.directed.pop()

    def store(self, tag: str, text: str) -> None:
        key = self.key
        if self.items and not self.owns(self.items[-1]):
            return
        if tag in ("NodeLabel", "Label.Text"):
            if self.items and text.strip():
                self.items[-1].data.setdefault("label", text.strip())
        elif key is None or key.name is None:
            return
        elif tag == "default":
            for domain, defaults in self.defaults.items():
                if key.domain in (domain, "all") and text.strip():
                    defaults[key.name] = key.value(text)
        elif self.items:
            self.items[-1].data[key.name] = key.value(text)

    def finish(self, item: _Item) -> None:
        own = {key.rpartition(":")[2]: value for key, value in item.own.items()}
        given = {key: own[key] for key in ("label", "weight") if key in own}
        data = self.defaults[item.tag] | given | item.data
        # In XGMML, a group refers to members that are defined elsewhere, or repeats them.
        member = self.root == "graph" and len(self.directed) > 1
        if "href" in own and "source" not in own and (member or "id" not in own):
            return
        if item.tag == "node":
            self.node(own.get("id"), data, item.line, member)
        elif _TRUTH.get(str(data.get("__isMetaEdge"))):
            self.meta_edges += 1
        else:
            if "id" in own:
                data.setdefault("id", own["id"])
            if self.root == "gexf":
                data.setdefault("weight", "1")
            said = (own.get("directed") or own.get("type") or "").lower()
            one_way = _ONE_WAY.get(said, any(self.directed[-1:]))
            if self.root != "graph" or not self.repeats(own, member):
                self.records.edge(own.get("source"), own.get("target"), data, item.line, one_way)

    def repeats(self, own: dict[str, str], member: bool) -> bool:
        """Whether this edge has come before, inside a group if it is outside one or conversely."""
        key = tuple(map(own.get, ("source", "target", "id", "label")))
        before = self.surplus[key]
        self.surplus[key] += 1 if member else -1
        return before < 0 if member else before > 0

    def node(self, name: str | None, data: dict[str, Any], line: int, member: bool) -> None:
        if name not in self.records.names or not (member or name in self.members):
            self.records.vertex(name, data, line)
        if member:
            self.members.add(name)


def on_screen(box: dict[str, Any]) -> dict[str, float]:
    """The position of a box that a graph editor drew. On a screen, y points down."""
    try:
        x = float(box["x"]) + float(box.get("width", 0)) / 2
        return {"x": x, "y": 0.0 - float(box["y"]) - float(box.get("height", 0)) / 2}
    except (KeyError, ValueError, TypeError, OverflowError):
        return {}
