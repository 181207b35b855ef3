"""The examples that the explorer offers first, each with a source and a target."""

from __future__ import annotations

from typing import NamedTuple


class Entry(NamedTuple):
    title: str
    source: str
    target: str


FIRST = "sndlib/germany50"
GALLERY = {
    FIRST: Entry("Germany: 50 cities, with demand", "Kiel", "Muenchen"),
    "sndlib/cost266": Entry("Europe: 37 cities, with demand", "Helsinki", "Seville"),
    "sndlib/janos-us": Entry("United States: 26 cities, with demand", "Seattle", "Miami"),
    "sndlib/polska": Entry("Poland: 12 cities, with demand", "Kolobrzeg", "Rzeszow"),
    "topozoo/Iris": Entry("Tennessee: a fibre network", "Memphis", "Johnson City"),
    "topozoo/Surfnet": Entry("Netherlands: a research network", "Middelburg", "Groningen"),
    "topozoo/Renater2010": Entry("France: a research network", "Brest", "Corte"),
    "topozoo/TataNld": Entry("India: a backbone of 143 vertices", "Amritsar", "Trivandrum"),
    "grid": Entry("A grid of streets", "0", "35"),
    "ladder": Entry("A ladder", "0", "11"),
    "petersen": Entry("The Petersen graph", "0", "7"),
    "karate": Entry("Zachary's karate club", "0", "33"),
}
