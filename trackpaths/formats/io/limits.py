"""The largest input that is read. docs/formats.md states the same figures."""

BYTES = 300_000_000  # of one file, after unpacking
EDGES = 10_000_000  # also the rows of a table
DOT_EDGES = 5_000_000
FEATURES = 3_000_000  # of a street file
VERTICES = 10_000_000
UNLISTED = 1_000_000  # vertices that a header may declare beyond two for each edge
VALUES = 100_000_000  # rows times columns, of a table or of attributes
CONTAINERS = 20_000_000  # lists and objects in JSON
DEPTH = 100  # of nested elements, lists and objects
LINE = 16_000_000  # characters in a line of a line-based format, or in one XML tag
COLUMNS = 20_000  # of a table
