"""The benchmark: python -m tests.benchmark PART [options]; PART --help explains each."""

import sys
from importlib import import_module

from tests.benchmark.measuring import HERE, folder_of

PARTS = (
    "tracking",
    "scaling",
    "listed",
    "feedback",
    "routes",
    "directed",
    "planning",
    "surveys",
    "counting",
    "reading",
)

if len(sys.argv) < 2 or sys.argv[1] not in PARTS:
    sys.exit(f"{__doc__}\nThe parts are {', '.join(PARTS)}.")
if not {"-h", "--help"} & set(sys.argv):
    folder_of(HERE)  # This compiles the loops.
sys.exit(import_module(f"tests.benchmark.{sys.argv.pop(1)}").main())
