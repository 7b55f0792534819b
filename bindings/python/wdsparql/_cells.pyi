"""The extension module of cells.c."""

from ._rows import Row
from ._terms import Term

def make_term(kit: tuple[object, ...], text: str, /) -> Term: ...
def make_rows(
    kit: tuple[object, ...], kind: type[Row], statement: int, count: int, known: dict[int, Term], /
) -> list[Row]: ...
