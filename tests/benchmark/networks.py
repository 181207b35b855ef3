"""The cases of `tracking` on public networks: terminals, and what is known of the optima.

The reference values come from a separate, simple solver with strong cycle rows. A pair is a proved
bound and the weight of a verified set. docs/benchmarks.md names the sources of the files.
"""

from typing import NamedTuple


class Network(NamedTuple):
    """A file, two far-apart vertices, and their optimum with unit weights and with crc weights."""

    file: str
    source: str
    target: str
    unit: int | tuple[int, int]
    crc: int | tuple[int, int]


SOLVED = (
    Network("SiouxFalls_net.tntp", "20", "1", unit=14, crc=66),
    Network("karate.graph", "30", "22", unit=25, crc=138),
    Network("Geant2012.gml", "14", "39", unit=19, crc=116),
    Network("germany50.json", "40", "38", unit=36, crc=182),
    Network("dolphins.gml", "56", "53", unit=46, crc=243),
    Network("EMA_net.tntp", "69", "1", unit=54, crc=281),
    Network("quaker-edges.csv", "Anthony Sharp", "Thomas Lawson", unit=41, crc=216),
    Network("polbooks.gml", "104", "34", unit=102, crc=560),
    Network("got-edges.csv", "Chataya", "Ygritte", unit=86, crc=486),
    Network("GtsCe.graphml", "147", "66", unit=43, crc=171),
    Network("UsCarrier.graphml", "128", "60", unit=26, crc=80),
    Network("Cogentco.gml", "102", "59", unit=37, crc=129),
    Network("friedrichshain-center_net.tntp", "105", "182", unit=143, crc=757),
    Network("staticTest.gexf", "266", "87", unit=276, crc=1543),
    Network("piedmont.graphml", "683790735", "53097976", unit=146, crc=688),
    Network("campolide.graphml", "1940782689", "1135834226", unit=113, crc=613),
    Network("Anaheim_net.tntp", "162", "62", unit=243, crc=1319),
    Network("ChicagoSketch_net.tntp", "882", "620", unit=410, crc=2143),
    Network("Winnipeg_net.tntp", "797", "867", unit=527, crc=2771),
    Network("pegase1354.csv", "6351", "5469", unit=268, crc=1211),
)

OPEN = (
    Network("Kdl.gml", "299", "619", unit=(117, 137), crc=(468, 469)),
    Network("road-minnesota.mtx", "2406", "33", unit=(536, 668), crc=(2402, 2476)),
    Network("power.graph", "4417", "3739", unit=(1189, 1255), crc=(5757, 5772)),
    Network("Austin_net.tntp", "6196", "313", unit=(2798, 3059), crc=(12954, 13000)),
    Network("pegase9241.csv", "8023", "3954", unit=(2821, 2933), crc=(13499, 13536)),
    Network("Philadelphia_net.tntp", "10996", "11208", unit=(7084, 7231), crc=(33586, 33590)),
    Network("Sydney_net.tntp", "21555", "9399", unit=(3540, 5762), crc=(13010, 17068)),
    Network("road-luxembourg-osm.mtx", "41113", "72093", unit=(2808, 4662), crc=(8026, 10226)),
)
