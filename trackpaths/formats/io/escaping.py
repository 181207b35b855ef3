"""Names in CSV that a spreadsheet would run as formulas get an apostrophe, and lose it again."""

from __future__ import annotations

import re

# A cell also starts after a semicolon or tab, for a spreadsheet that splits at those.
_START = r"(?:^|(?<=[;\t\r\n]))"
# A formula follows. Apostrophes before it get one more, so that `unguarded` restores them.
_FORMULA = r"(?='*+ *+[=+\-@\t\r＝＋－＠])"


def guarded(text: str) -> str:
    """The text as a cell that no spreadsheet evaluates."""
    return re.sub(_START + _FORMULA, "'", text)


def unguarded(cell: str) -> str:
    """The inverse of `guarded`."""
    return re.sub(_START + "'" + _FORMULA, "", cell) if "'" in cell else cell
