"""The chart of several plans."""

from __future__ import annotations

from collections.abc import Sequence

from ..plans import Curve, Plan
from .charts import chart_svg


def curve_svg(plans: Sequence[Plan], marked: Plan | None = None, width: int = 560) -> str:
    """An SVG document. The `marked` plan has a larger dot, and its share written beside it."""
    return chart_svg(Curve(plans).chart(marked), width)
