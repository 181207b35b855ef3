"""The known optima of `feedback`'s cases. docs/benchmarks.md names the sources of the files."""

# For each file and weighting: the optimum with one fault, and with two. These were proved by a
# separate, simple solver with cycle rows.
WITH_FAULTS = {
    "SiouxFalls_net.tntp": {"unit": (10, 15), "crc": (39, 69)},
    "karate.graph": {"unit": (14, 32), "crc": (73, 185)},
    "Geant2012.gml": {"unit": (13, 22), "crc": (70, 133)},
    "germany50.json": {"unit": (21, 38), "crc": (89, 185)},
    "dolphins.gml": {"unit": (29, 47), "crc": (139, 246)},
    "EMA_net.tntp": {"unit": (36, 62), "crc": (149, 319)},
    "Cogentco.gml": {"unit": (37, 60), "crc": (125, 236)},
    "piedmont.graphml": {"unit": (116, 189), "crc": (454, 893)},
    "Anaheim_net.tntp": {"unit": (167, 262), "crc": (754, 1406)},
    "ChicagoSketch_net.tntp": {"unit": (263, 414), "crc": (1212, 2162)},
}

# The optimum of each public instance of PACE 2016, by its number, as Iwata and Imanishi published
# them with their solver (wata-orz/fvs on GitHub). Instance 7 is the file pace/007.graph.
# fmt: off
PACE = {
    1: 204, 3: 10, 5: 19, 7: 17, 9: 21, 11: 36, 13: 69, 15: 18, 17: 45, 19: 256, 21: 108,
    23: 52, 25: 147, 27: 32, 29: 27, 31: 33, 33: 156, 35: 63, 41: 2664, 43: 121, 45: 4900,
    47: 28, 49: 48, 51: 27, 57: 19, 59: 18, 65: 21, 67: 45, 69: 35, 73: 207, 77: 16, 83: 7,
    85: 51, 87: 70, 91: 21, 93: 128, 95: 8, 97: 48, 99: 8,
}
# fmt: on
