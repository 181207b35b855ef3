"""Files of demand, routes and readings that are refused by name, with a way to convert them."""

from __future__ import annotations

import re

from ..io.source import Source

_HEAD = 100_000  # characters that are searched

# Each conversion is Python, in which FILE stands for the file's name.
_FROM_OMX = (
    "after `pip install openmatrix pandas`, convert it with `f = openmatrix.open_file(FILE); "
    "zones = f.map_entries(f.list_mappings()[0]) if f.list_mappings() else "
    "range(1, f.shape()[0] + 1); pandas.DataFrame(f[f.list_matrices()[0]][:], zones, zones)"
    ".to_csv('trips.csv')`, which takes its first matrix"
)
_FROM_VISUM = (
    "after `pip install matrixconverters`, convert it with `from matrixconverters.read_ptv "
    "import ReadPTVMatrix; ReadPTVMatrix(FILE)['matrix'].to_pandas().to_csv('trips.csv')`"
)
_FROM_SUMO_ROUTES = (
    "convert it with `ends = {e.get('id'): (e.get('from'), e.get('to')) for e in "
    "xml.etree.ElementTree.parse(NETWORK).iter('edge')}; json.dump([[ends[r[0]][0]] + "
    "[ends[e][1] for e in r] for r in pandas.read_xml(FILE, xpath='.//route[@edges]', "
    "parser='etree', dtype=str)['edges'].str.split()], open('routes.json', 'w'))`, where NETWORK "
    "is the name of its .net.xml file; each route element then counts as one trip"
)


def _from_elements(tag: str, columns: str, target: str) -> str:
    return (
        f"convert it with `pandas.read_xml(FILE, xpath='.//{tag}', parser='etree', dtype=str)"
        f"{columns}.to_csv('{target}', index=False)`"
    )


# What an element shows a file of SUMO to be, and the conversion. The first that fits counts.
_SUMO = {
    r"<tazRelation\s": (
        "table of trips between zones",
        _from_elements("tazRelation", "[['from', 'to', 'count']]", "trips.csv"),
    ),
    r"<odPair\s": (
        "table of trips in the Amitran format",
        _from_elements("odPair", "[['origin', 'destination', 'amount']]", "trips.csv"),
    ),
    r"<instantOut\s": (
        "log of induction loops",
        _from_elements(
            "instantOut", "[['vehID', 'time', 'id']].rename(columns={'id': 'site'})", "log.csv"
        ),
    ),
    r"<route\s[^>]*edges=": ("file of routes", _FROM_SUMO_ROUTES),
    r"<trip\s[^>]*fromTaz=": (
        "file of trips",
        _from_elements("trip", ".value_counts(['fromTaz', 'toTaz']).reset_index()", "trips.csv"),
    ),
    r"<routes[\s>]": (
        "file of trips or flows without their routes",
        "give them routes with SUMO's duarouter, and read its output here to see the next step",
    ),
}


def refuse_foreign(source: Source) -> None:
    """Raise an InputError if this is a format that is known but not read."""
    if source.data.startswith(b"\x89HDF") or source.suffix == ".omx":
        _refuse(source, "an OMX matrix or another HDF5 file", _FROM_OMX)
    if re.match(rb"(?s)..\$B[IKL]", source.data):
        _refuse(source, "a binary matrix of PTV Visum", _FROM_VISUM)
    if source.zipped:
        return
    head = source.text[:_HEAD].lstrip()
    if re.match(r"\$VISION\b", head):
        advice = "copy the table from a list in Visum into a spreadsheet, and save that"
        _refuse(source, "a file of PTV Visum", advice)
    if re.match(r"(?:\*.*\n\s*)*\$[VOES][MNR]*(?:;.*|[ \t]*)\n", head):
        _refuse(source, "a matrix of PTV Visum", _FROM_VISUM)
    if head.startswith("<"):
        for element, (what, advice) in _SUMO.items():
            if re.search(element, head):
                _refuse(source, f"SUMO's {what}", advice)
        if re.search(r"(?:</[\w:.-]+|/)>\s*$", source.text[-1000:]):
            _refuse(source, "XML", "save its table as CSV, as `pandas.read_xml` can")


def _refuse(source: Source, what: str, advice: str) -> None:
    how = advice.replace("FILE", repr(source.name))
    raise source.error(f"this is {what}, which is not read; {how}")
