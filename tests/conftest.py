from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from trackpaths.engine.hot import compiled_loops

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared" / "graphs"


@pytest.fixture
def shared():
    """The folder of real networks and reference values beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("the real networks are not beside this checkout")
    return SHARED


@pytest.fixture
def compiled():
    """Hot loops that the test itself calls run as machine code."""
    with compiled_loops(wait=True):
        yield
