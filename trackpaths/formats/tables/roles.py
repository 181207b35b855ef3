"""The roles that columns play, and the kinds of table that have them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...errors import InputError

HeaderTest = Callable[[list[str]], bool]

_LONGEST_HEADING = 200


class ColumnError(InputError):
    """It is not known which column plays the `role`. The user may choose among `headings`."""

    def __init__(self, message: str, role: str = "", headings: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.role = role
        self.headings = tuple(headings)


class MissingColumnError(ColumnError):
    """No column fits a role that the table needs, or the chosen column is not there."""


class AmbiguousColumnError(ColumnError):
    """Several columns fit a role equally well."""


def heading(cell: str, joint: str = "") -> str:
    """A heading without its case, spaces and punctuation."""
    return joint.join(re.findall(r"[^\W_]+", cell[:_LONGEST_HEADING].casefold()))


def heading_words(cell: str) -> list[str]:
    """The words of a heading in lower case. "TimeUTC (ms)" has time, utc and ms."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", cell[:_LONGEST_HEADING]
    )
    return heading(spaced, " ").split()


@dataclass(frozen=True)
class Role:
    """What a column can mean, and the headings that say so.

    `name` and the `aliases` are what users write in `columns=`. `usual` holds patterns for a
    whole `heading`, the likeliest first. After those comes a heading that merely has a word that
    matches `contains`, and last a heading that matches one of the `vague` patterns. Neither of
    these two counts if `unless` is found in its words, written with spaces between them.
    """

    name: str
    usual: tuple[str, ...] = ()
    contains: str = ""
    unless: str = ""
    aliases: tuple[str, ...] = ()
    vague: tuple[str, ...] = ()

    def rank(self, cell: str) -> int | None:
        """How well a heading fits: 0 is best, and None is not at all."""
        key = heading(cell)
        for rank, pattern in enumerate(self.usual):
            if re.fullmatch(pattern, key):
                return rank
        if not (self.contains or self.vague) or self.rules_out(cell):
            return None
        if any(re.fullmatch(self.contains, word) for word in heading_words(cell)):
            return len(self.usual)
        for rank, pattern in enumerate(self.vague, len(self.usual) + 1):
            if re.fullmatch(pattern, key):
                return rank
        return None

    def fits(self, cell: str) -> bool:
        """Whether a heading fits at all."""
        return self.rank(cell) is not None

    def rules_out(self, cell: str) -> bool:
        """Whether a word of this heading says that the column holds something else."""
        return bool(self.unless and re.search(self.unless, " ".join(heading_words(cell))))

    def columns(self, header: Sequence[str] | None) -> list[int]:
        """The columns whose headings fit, the best first."""
        ranks = {at: self.rank(cell) for at, cell in enumerate(header or ())}
        fitting = {at: rank for at, rank in ranks.items() if rank is not None}
        return sorted(fitting, key=fitting.__getitem__)

    def is_usual(self, cell: str) -> bool:
        """Whether this is one of the usual headings, and does not merely contain one."""
        rank = self.rank(cell)
        return rank is not None and rank < len(self.usual)

    def is_vague(self, cell: str) -> bool:
        """Whether this heading fits, but may well mean something else."""
        return (self.rank(cell) or 0) > len(self.usual)

    def is_called(self, name: str) -> bool:
        """Whether a user means this role."""
        return name == self.name or name in self.aliases


@dataclass(frozen=True)
class TableKind:
    """A kind of table, such as a log.

    Users write its `name` before a role, as in "log.time". `is_header` tells its header from a
    title or a row of data, and `sheets` is a pattern for its usual titles in a workbook.
    """

    name: str
    roles: tuple[Role, ...]
    is_header: HeaderTest
    sheets: str = ""

    def role(self, name: str) -> Role | None:
        """The role that a user means. A role's own name beats another's alias."""
        called = [role for role in self.roles if role.is_called(name)]
        return min(called, key=lambda role: role.name != name, default=None)
