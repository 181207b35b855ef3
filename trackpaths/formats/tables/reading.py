"""The reading of a table: which column plays which role. It is kept, so that it can be shown."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from ...wording import listing
from ..io.source import Source, shown
from .choices import Choice, Column, advice, choices_for, column_of, is_by_number
from .ends import NODE_NOUNS, Pair, end_headings, end_named
from .roles import AmbiguousColumnError, ColumnError, MissingColumnError, Role, TableKind
from .table import Table

_keepers: ContextVar[tuple[list[str], ...]] = ContextVar("keepers", default=())


@contextmanager
def readings() -> Iterator[list[str]]:
    """Collect a line for each table that is read in this block, which says how it was read.

    Yields
    ------
    list of str
        It grows as tables are read. A line names the file and the column of each role, and for
        a log the unit of time, the first and last time, and the number of vehicles.

    Examples
    --------
    >>> from trackpaths.formats import parse_demand, readings
    >>> with readings() as lines:
    ...     demand = parse_demand(b"O,D,km,Volume\\na,b,3,120\\n", "trips.csv")
    >>> print(lines[0])
    trips.csv: origin = 'O', destination = 'D', trips = 'Volume'; 120 trips in 1 pair
    """
    lines: list[str] = []
    token = _keepers.set((*_keepers.get(), lines))
    try:
        yield lines
    finally:
        _keepers.reset(token)


def keep_reading(source: Source, *facts: str) -> None:
    """Say how a file was read, to every `readings` block that is open."""
    line = f"{source.name}: {'; '.join(filter(None, facts))}"
    for lines in _keepers.get():
        if line not in lines:
            lines.append(line)


def add_to_reading(source: Source, fact: str) -> None:
    """Add what was found out later to the line that was kept last, which is this file's."""
    for lines in _keepers.get():
        if lines and lines[-1].startswith(f"{source.name}: ") and fact not in lines[-1]:
            lines[-1] += f"; {fact}"


class Reading:
    """Gives the columns of a table their roles: by the user's choice, or else by their headings.

    A column plays one role. `played` holds the column of each role that has been given out.
    """

    def __init__(self, table: Table, kind: TableKind) -> None:
        self.table, self.kind = table, kind
        self.played: dict[Role, int] = {}
        self._chosen: dict[Role, tuple[int, Choice]] = {}
        self._missed: dict[Role, Choice] = {}
        self._aside: set[int] = set()
        for role, choice in choices_for(kind):
            if role not in self._chosen:
                self._look_up(role, choice)

    def choose(self, role: Role, column: Column | None) -> None:
        """Take a choice that came by a keyword of its own, such as `column=`."""
        if column is not None:
            self._look_up(role, Choice(self.kind.name, role.name, column))

    def chosen(self, role: Role) -> int | None:
        """The column that the user chose for this role, which then plays it."""
        if role not in self._chosen:
            return None
        at, choice = self._chosen[role]
        choice.taken_by.add(self.kind.name)
        if len(choice.taken_by) > 1 and is_by_number(choice):
            meant = " or ".join(f"{kind}.{choice}" for kind in sorted(choice.taken_by))
            raise self._error(
                ColumnError, f"the choice of column {choice} fits two tables; write {meant}", role
            )
        return self.assign(role, at)

    def is_chosen(self, *roles: Role) -> bool:
        """Whether the user chose a column for one of these roles."""
        return any(role in self._chosen for role in roles)

    def free(self, columns: Iterable[int] | None = None) -> list[int]:
        """Those of the columns, by default of all, that neither play a role nor are chosen."""
        taken = {*self._aside, *self.played.values(), *(at for at, _ in self._chosen.values())}
        every = range(len(self.table.columns)) if columns is None else columns
        return [at for at in every if at not in taken]

    def candidates(self, role: Role) -> list[int]:
        """The column of this role, or if it has none yet, the free ones whose headings fit."""
        if role in self.played:
            return [self.played[role]]
        if role in self._chosen:
            return [self._chosen[role][0]]
        return self.free(role.columns(self.table.header))

    def find(self, role: Role, score: Callable[[int], float] | None = None) -> int | None:
        """The column that plays this role, or None if no heading fits.

        Among the columns whose headings fit, the highest `score` of their content wins, then one
        that is not empty, then the more usual heading. A tie is an AmbiguousColumnError.
        """
        if role in self._chosen:
            return self.chosen(role)
        if role in self.played:
            return self.played[role]
        ranks = {
            at: (-score(at) if score else 0, self._is_empty(at), role.rank(self.heading(at)))
            for at in self.candidates(role)
        }
        best = min(ranks.values(), default=None)
        return self.one_of(role, [at for at, rank in ranks.items() if rank == best])

    def need(self, role: Role, score: Callable[[int], float] | None = None) -> int:
        """As `find`, but a table without such a column is a MissingColumnError."""
        at = self.find(role, score)
        if at is None:
            raise self.missing(role)
        return at

    def best_headed(self, role: Role, columns: Sequence[int]) -> list[int]:
        """Those of the columns whose headings fit the role best, or else the chosen one."""
        if role in self._chosen:
            return self.candidates(role)
        ranks = {at: role.rank(self.heading(at)) for at in columns}
        best = min((rank for rank in ranks.values() if rank is not None), default=-1)
        return [at for at in columns if ranks[at] == best]

    def one_of(self, role: Role, equals: Sequence[int]) -> int | None:
        """Give the role to the one column among these. Copies of a column count as one."""
        if not equals:
            return None
        columns = self.table.columns
        rivals = [at for at in equals[1:] if columns[at] != columns[equals[0]]]
        if rivals:
            raise self._ambiguous([role], [[at] for at in (equals[0], *rivals)])
        return self.assign(role, equals[0])

    def ends(
        self,
        start: Role,
        end: Role,
        *,
        prefer: str = NODE_NOUNS,
        score: Callable[[Pair], float] | None = None,
    ) -> Pair | None:
        """The columns of two ends, as `find` gives that of one role.

        `prefer` is a pattern for the nouns that decide between from_zone and from_node.
        """
        tail, head = self.chosen(start), self.chosen(end)
        if tail is not None and head is not None:
            return tail, head
        ranks = {}
        for found in end_headings(self.table.header or (), prefer):
            u, v = found.columns
            pair = (u if tail is None else tail, v if head is None else head)
            unchosen = [at for at in pair if at not in (tail, head)]
            if self.free(unchosen) == unchosen and pair not in ranks:
                is_empty = any(map(self._is_empty, pair))
                ranks[pair] = (-score(pair) if score else 0, is_empty, found.rank)
        if not ranks and tail is not None:
            return tail, self._lone_end(end, "end")
        if not ranks and head is not None:
            return self._lone_end(start, "start"), head
        if not ranks:
            return None
        best = min(ranks.values())
        first, *others = (pair for pair, rank in ranks.items() if rank == best)
        if rivals := [pair for pair in others if self._cells(pair) != self._cells(first)]:
            raise self._ambiguous([start, end], [first, *rivals])
        return self.assign(start, first[0]), self.assign(end, first[1])

    def assign(self, role: Role, at: int) -> int:
        """Note that a column plays this role, as when its content or its place shows that."""
        self.played[role] = at
        return at

    def set_aside(self, *columns: int) -> None:
        """Keep these columns from playing any role, as they are used in some other way."""
        self._aside.update(columns)

    def missing(self, role: Role) -> ColumnError:
        """The error for a role that no column plays."""
        if role in self._missed:
            return self._not_there(role, self._missed[role])
        example = self._name(next(iter(self.free()), 0))
        return self._error(
            MissingColumnError,
            f"cannot tell which of the columns {self._all_columns()} holds the {role.name}; head "
            f"it {role.name}, or choose it, as in {advice({role.name: example})}",
            role,
        )

    def heading(self, at: int) -> str:
        """The heading of a column as it is written, or "" if it has none."""
        header = self.table.header or []
        return header[at] if at < len(header) else ""

    def label(self, at: int) -> str:
        """A column as a message names it."""
        return shown(self.heading(at)) if self.heading(at) else f"column {at + 1}"

    def keep(self, *facts: str) -> None:
        """Keep the line that says how the table was read: its roles, and then these facts."""
        roles = [role for role in self.kind.roles if role in self.played]
        played = ", ".join(f"{role.name} = {self.label(self.played[role])}" for role in roles)
        keep_reading(self.table.source, played, *facts)

    def _look_up(self, role: Role, choice: Choice) -> None:
        at = column_of(choice.column, self.table.header or [], len(self.table.columns))
        if at is None:
            error = self._not_there(role, choice)
            if choice.table:
                raise error
            # The choice may be meant for another table that has this role.
            choice.misses.append(str(error))
            self._missed[role] = choice
            return
        for other, (place, _) in self._chosen.items():
            if place == at and other != role:
                raise self._error(
                    ColumnError,
                    f"{self.label(at)} is chosen as both {other.name} and {role.name}; "
                    "columns must name two different columns",
                    role,
                )
        self._chosen[role] = at, choice

    def _lone_end(self, role: Role, which: str) -> int:
        """The column of one end, beside a chosen one whose heading names no end."""
        at = self.one_of(role, [at for at in self.free() if end_named(self.heading(at)) == which])
        if at is None:
            raise self.missing(role)
        return at

    def _is_empty(self, at: int) -> bool:
        return not any(self.table.columns[at])

    def _cells(self, columns: Sequence[int]) -> list[list[str]]:
        return [self.table.columns[at] for at in columns]

    def _name(self, at: int) -> Column:
        """A column as the user would choose it: by its heading, if that is enough."""
        header = self.table.header or []
        is_unique = column_of(self.heading(at), header, len(self.table.columns)) == at
        return self.heading(at) if self.heading(at) and is_unique else at + 1

    def _all_columns(self) -> str:
        header = self.table.header
        return listing(map(shown, header)) if header else f"1 to {len(self.table.columns)}"

    def _not_there(self, role: Role, choice: Choice) -> ColumnError:
        message = f"there is no column {choice.column!r}; choose from {self._all_columns()}"
        return self._error(MissingColumnError, message, role)

    def _ambiguous(self, roles: Sequence[Role], equals: Sequence[Sequence[int]]) -> ColumnError:
        """Each entry of `equals` has a column for each of the roles."""
        for role in roles:
            if role in self._missed:
                return self._not_there(role, self._missed[role])
        options = " or ".join(" with ".join(map(self.label, columns)) for columns in equals[:6])
        example = {role.name: self._name(at) for role, at in zip(roles, equals[0], strict=True)}
        what = " and ".join(role.name for role in roles)
        message = f"the {what} may be {options}; choose, as in {advice(example)}"
        role, columns = next(
            (role, dict.fromkeys(columns))
            for role, *columns in zip(roles, *equals, strict=True)
            if len(set(columns)) > 1
        )
        names = [str(self._name(at)) for at in columns]
        return AmbiguousColumnError(self.table.source.place() + message, role.name, names)

    def _error(self, kind: type[ColumnError], message: str, role: Role) -> ColumnError:
        table = self.table
        place = table.source.place(table.header_line())
        return kind(place + message, role.name, table.header or ())
