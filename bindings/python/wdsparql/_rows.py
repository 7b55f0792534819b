"""The rows of a result."""

from collections.abc import Generator, Iterator
from functools import lru_cache
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex, overload

from ._cells import make_rows
from ._context import Caller
from ._native import ffi, lib
from ._strings import CData
from ._terms import KIT, Term

if TYPE_CHECKING:
    import pandas

_MOST_TERMS_KEPT = 1 << 20
_cell = tuple.__getitem__


class Row(tuple[Term | None, ...]):
    """A tuple of terms, with None for unbound, that also takes a column's name as an index."""

    __slots__ = ()
    _places: ClassVar[dict[str, int]] = {}

    @overload
    def __getitem__(self, key: SupportsIndex | str) -> Term | None: ...
    @overload
    def __getitem__(self, key: slice) -> tuple[Term | None, ...]: ...
    def __getitem__(self, key: Any) -> Any:
        return _cell(self, self._places[key] if isinstance(key, str) else key)

    def to_dict(self) -> dict[str, Term]:
        """Return the bound variables and their terms."""
        return {name: term for name, term in zip(self._places, self, strict=True) if term}

    def __repr__(self) -> str:
        cells = (f"{name}={term!r}" for name, term in zip(self._places, self, strict=True))
        return f"Row({', '.join(cells)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _row, (tuple(self._places), tuple(self))


@lru_cache(maxsize=256)
def _row_class(columns: tuple[str, ...]) -> type[Row]:
    """Return a class that knows the columns, so that each row can be a bare tuple."""
    places = {name: place for place, name in enumerate(columns)}
    return type("Row", (Row,), {"__slots__": (), "_places": places})


def _row(columns: tuple[str, ...], cells: tuple[Term | None, ...]) -> Row:
    return _row_class(columns)(cells)


def fetch_batches(call: Caller, statement: CData, columns: tuple[str, ...]) -> Iterator[list[Row]]:
    """Run a statement. Each id becomes a term once, which all the cells that hold it share."""
    kind, address = _row_class(columns), int(ffi.cast("uintptr_t", statement))
    known: dict[int, Term] = {}
    while count := call(lib.wds_statement_step_batch, statement):
        if len(known) > _MOST_TERMS_KEPT:
            known.clear()
        yield make_rows(KIT, kind, address, count, known)


def _to_series(cells: tuple[Term | None, ...]) -> "pandas.Series[Any]":
    import pandas

    known = {term: term.to_python() for term in set(cells) if term}
    kinds = set(map(type, known.values()))
    values = [term and known[term] for term in cells]
    # Left to itself, pandas makes floats of integers with gaps, and so rounds the large ones.
    if kinds == {int}:
        fits = all(isinstance(n, int) and -(2**63) <= n < 2**63 for n in known.values())
        return pandas.Series(values, dtype="Int64" if fits else object)
    if kinds == {bool}:
        return pandas.Series(values, dtype="boolean")
    return pandas.Series(values, dtype=None if len(kinds) == 1 else object)


class Rows(Iterator[Row]):
    """An iterator over a result, for one thread at a time. It is true unless the result is empty.

    ASK gives one row of no columns, or none. CONSTRUCT and DESCRIBE give a row for each triple.
    """

    def __init__(self, columns: tuple[str, ...], batches: Generator[list[Row], None, None]) -> None:
        first = next(batches, [])
        self._columns = columns
        self._any = bool(first)
        self._batches = batches
        self._rows = chain.from_iterable(chain([first], batches))

    @property
    def columns(self) -> tuple[str, ...]:
        return self._columns

    def __iter__(self) -> Iterator[Row]:
        return self._rows  # So that a loop takes no Python frame for each row

    def __next__(self) -> Row:
        return next(self._rows)

    def __bool__(self) -> bool:
        return self._any

    def close(self) -> None:
        """Drop the remaining rows and what they hold, as letting go of the iterator also does."""
        self._batches.close()
        for _ in self._rows:
            pass

    def to_pandas(self, *, terms: bool = False) -> "pandas.DataFrame":
        """Gather the remaining rows, as `Term.to_python` values unless `terms` is set."""
        import pandas

        rows = list(self)
        columns = zip(*rows, strict=True) if rows else repeat(())
        arrays = {
            name: pandas.Series(cells, dtype=object) if terms else _to_series(cells)
            for name, cells in zip(self._columns, columns, strict=False)
        }
        return pandas.DataFrame(arrays, index=pandas.RangeIndex(len(rows)))

    def __repr__(self) -> str:
        return f"<Rows of {', '.join(self._columns) or 'no columns'}>"
