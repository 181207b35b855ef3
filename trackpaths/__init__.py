"""Where must trackers stand so that their sequence tells which route a traveller took?"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import InfeasibleError, InputError, TrackPathsError, TrackPathsWarning
from .estimates import Estimate
from .plans import Plan
from .solution import Solution, Verdict
from .surveys import Forecast, Survey

if TYPE_CHECKING:
    from .api.counts import count_routes
    from .api.decoding import Decoder, decode
    from .api.demand import likely_routes, sample_routes
    from .api.estimates import estimate_flows
    from .api.feedback import feedback_vertex_set, verify_feedback, vertex_cover_gadget
    from .api.forecasts import assess
    from .api.listed import track_routes, verify_routes
    from .api.many import track_many
    from .api.multicut import multicut
    from .api.planning import plan, plan_curve
    from .api.surveys import survey
    from .api.tracking import track, verify
    from .formats import example, read_graph
    from .planning.counts import Counts
    from .visual import explore, plot

__version__ = "0.1.0"

__all__ = [
    "Counts",
    "Decoder",
    "Estimate",
    "Forecast",
    "InfeasibleError",
    "InputError",
    "Plan",
    "Solution",
    "Survey",
    "TrackPathsError",
    "TrackPathsWarning",
    "Verdict",
    "assess",
    "count_routes",
    "decode",
    "estimate_flows",
    "example",
    "explore",
    "feedback_vertex_set",
    "likely_routes",
    "multicut",
    "plan",
    "plan_curve",
    "plot",
    "read_graph",
    "sample_routes",
    "survey",
    "track",
    "track_many",
    "track_routes",
    "verify",
    "verify_feedback",
    "verify_routes",
    "vertex_cover_gadget",
]

# Each is loaded on first use, so that a script pays only for what it calls.
_LAZY = {
    "api.counts": ("count_routes",),
    "api.decoding": ("Decoder", "decode"),
    "api.demand": ("likely_routes", "sample_routes"),
    "api.estimates": ("estimate_flows",),
    "api.feedback": ("feedback_vertex_set", "verify_feedback", "vertex_cover_gadget"),
    "api.forecasts": ("assess",),
    "api.listed": ("track_routes", "verify_routes"),
    "api.many": ("track_many",),
    "api.multicut": ("multicut",),
    "api.planning": ("plan", "plan_curve"),
    "api.surveys": ("survey",),
    "api.tracking": ("track", "verify"),
    "formats": ("example", "read_graph"),
    "planning.counts": ("Counts",),
    "visual": ("explore", "plot"),
}


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
