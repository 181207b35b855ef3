"""The user's choices of columns, on their way to the tables that they are meant for.

One call or command may read several tables. It opens a `choosing` block around all of them, and
each table takes the choices that concern it. A choice that no table has taken is an error.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from numbers import Integral

from ...errors import InputError
from ...wording import listing
from .roles import ColumnError, Role, TableKind, heading

Column = str | int  # a heading, or a number that counts from 1
ColumnChoices = Mapping[str, Column]


@dataclass
class Choice:
    """The `column` for a `role`, in the kind of table named `table`, or if that is "" in any."""

    table: str
    role: str
    column: Column
    taken_by: set[str] = field(default_factory=set)  # kinds of table
    misses: list[str] = field(default_factory=list)  # why tables with the role did not take it

    def __str__(self) -> str:
        return f"{self.table}.{self.role}={self.column}".removeprefix(".")


_choices: ContextVar[tuple[Choice, ...]] = ContextVar("choices", default=())


@contextmanager
def choosing(
    columns: ColumnChoices | Sequence[Column] | None, *kinds: TableKind
) -> Iterator[list[Choice]]:
    """Let the tables that are read in this block take these choices.

    A key is a role, such as "time", or a kind of table and a role, such as "log.time". A pair in
    place of the mapping chooses the two ends. If the `kinds` of table that the block can read
    are given, a role that none of them has is refused at once. The block gets its choices.
    """
    own = [_choice(key, column, kinds) for key, column in _as_mapping(columns).items()]
    token = _choices.set((*own, *_choices.get()))
    try:
        yield own
    finally:
        _choices.reset(token)
    for choice in own:
        if not choice.taken_by:
            why = "; ".join(choice.misses) or f"no table that was read has a role {choice.role!r}"
            raise ColumnError(f"the choice of column {choice} was not used: {why}", choice.role)


def choices_for(kind: TableKind) -> list[tuple[Role, Choice]]:
    """The choices that may concern such a table. Those that name its kind come first."""
    found = [(kind.role(choice.role), choice) for choice in _choices.get()]
    fitting = [(role, choice) for role, choice in found if role and choice.table in ("", kind.name)]
    return sorted(fitting, key=lambda pair: not pair[1].table)


def is_header(kind: TableKind, cells: list[str]) -> bool:
    """Whether this row has the usual headings of such a table, or those that the user chose."""
    chosen = {heading(str(c.column)) for _, c in choices_for(kind) if not _is_number(c.column)}
    return not chosen.isdisjoint(filter(None, map(heading, cells))) or kind.is_header(cells)


def column_of(wanted: Column, header: Sequence[str], width: int) -> int | None:
    """The column that the user means, counted from 0, or None if there is none."""
    if _is_number(wanted) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    if str(wanted) in header:
        return header.index(str(wanted))
    key = heading(str(wanted))
    return next((at for at, cell in enumerate(header) if key and heading(cell) == key), None)


def is_by_number(choice: Choice) -> bool:
    """Whether the choice counts columns, and so would fit any table that is wide enough."""
    return _is_number(choice.column)


def advice(chosen: ColumnChoices) -> str:
    """Choices as both the library and the command spell them, for an error's advice."""
    flags = (f"{role}={column}" for role, column in chosen.items())
    typed = " ".join(f"--column {repr(flag) if ' ' in flag else flag}" for flag in flags)
    return f"columns={dict(chosen)!r} ({typed})"


def _is_number(column: Column) -> bool:
    return str(column).isdecimal() and len(str(column)) < 10


def _as_mapping(columns: ColumnChoices | Sequence[Column] | None) -> ColumnChoices:
    if columns is None or isinstance(columns, Mapping):
        return columns or {}
    if isinstance(columns, str) or not hasattr(columns, "__len__") or len(columns) != 2:
        raise InputError(
            "columns must map roles to headings or numbers, such as {'time': 'seen_at'}, or be "
            "two headings or numbers, such as ('from', 'to')"
        )
    return {"from": columns[0], "to": columns[1]}


def _choice(key: str, column: Column, kinds: Sequence[TableKind]) -> Choice:
    if isinstance(column, bool) or not isinstance(column, str | Integral) or column == "":
        raise InputError(f"the column for {key!r} is {column!r}; give a heading or a number from 1")
    table, _, role = str(key).strip().casefold().rpartition(".")
    having = [kind for kind in kinds if kind.role(role) and table in ("", kind.name)]
    if kinds and not having:
        known = (f"{kind.name}: {listing(role.name for role in kind.roles)}" for kind in kinds)
        raise ColumnError(f"there is no role {key!r}; the roles are, for {'; '.join(known)}", role)
    return Choice(having[0].name if len(having) == 1 else table, role, column)
