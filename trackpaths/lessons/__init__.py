"""The widgets, pictures and exercises of the notebooks. They are not a stable interface."""

from .approximation import Bill, Stages
from .drawing import draw, gallery, thumbnails
from .exercises import check
from .experiments import Hunt, Ratios
from .feedback import Factors, Layers, OneStep, Tolerate
from .graphs import graph
from .hardness import Gadget
from .layer import feedback_layer, tracking_layer
from .links import FaultyLinks
from .multicut import CutPairs, MassMoves, StarGap, Threshold
from .planning import Budget
from .rounding import Groups, LowerBound, Selection, Union
from .surveys import DiminishingReturns
from .tour import Traveller
from .tracking import FailingCycles, LocalPairs, PlaceTrackers, Reduction, Sandwich, Sequences
from .travellers import look_alikes

__all__ = [
    "Bill",
    "Budget",
    "CutPairs",
    "DiminishingReturns",
    "Factors",
    "FailingCycles",
    "FaultyLinks",
    "Gadget",
    "Groups",
    "Hunt",
    "Layers",
    "LocalPairs",
    "LowerBound",
    "MassMoves",
    "OneStep",
    "PlaceTrackers",
    "Ratios",
    "Reduction",
    "Sandwich",
    "Selection",
    "Sequences",
    "Stages",
    "StarGap",
    "Threshold",
    "Tolerate",
    "Traveller",
    "Union",
    "check",
    "draw",
    "feedback_layer",
    "gallery",
    "graph",
    "look_alikes",
    "thumbnails",
    "tracking_layer",
]
