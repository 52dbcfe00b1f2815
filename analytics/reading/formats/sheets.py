"""Choosing among a file's tables: a workbook's sheets, an archive's files or a document's lists."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from analytics.core.errors import InputError
from analytics.core.findings import Action
from analytics.reading.account import Account
from analytics.reading.cells.buffer import spread
from analytics.reading.cells.kinds import Kind, kind_of
from analytics.reading.cells.words import fold
from analytics.reading.formats.grid import Grid
from analytics.reading.notes import listed, quoted

# The most sheets that the survey lists.
_MOST_SHEETS = 200
# The most sheets that are read to find the likeliest, since each must be parsed in full.
_SHEETS_COMPARED = 12


@dataclass(frozen=True)
class Book:
    """Tables by name, each read when asked for. `sizes` is given if known without reading."""

    names: Sequence[str]
    visible: Sequence[str]
    grid: Callable[[str], Grid]
    noun: str = "sheet"
    sizes: dict[str, int] | None = None

    def within(self, prefix: str) -> "Book":
        """The same tables, named as parts of an archive's file."""
        return Book(
            [prefix + name for name in self.names],
            [prefix + name for name in self.visible],
            lambda name: self.grid(name.removeprefix(prefix)),
            self.noun,
            self.sizes and {prefix + name: size for name, size in self.sizes.items()},
        )


def sheet_grid(book: Book, wanted: str | None, account: Account) -> Grid:
    """The sheet asked for, or else the likeliest of those that can be read."""
    if not book.names:
        raise InputError("The workbook has no sheet of cells. Save the series as CSV.")
    if wanted or book.sizes:
        return book.grid(choose(book.names, book.sizes or {}, wanted, book.noun, account))
    grids, refusals = {}, {}
    for name in (book.visible or book.names)[:_SHEETS_COMPARED]:
        try:
            grids[name] = book.grid(name)
        except InputError as error:
            refusals[name] = error
    sizes = {name: _count_numbers(grid) for name, grid in grids.items()}
    if refusals and not any(sizes.values()):
        _offer(book.names, account)
        raise next(iter(refusals.values()))
    for name, refusal in refusals.items():
        account.tell(f"The sheet {quoted(name)} was not read. {refusal}", prominent=True)
    return grids[choose(book.names, sizes | dict.fromkeys(refusals, 0), None, book.noun, account)]


def choose(
    names: Sequence[str], sizes: dict[str, int], wanted: str | None, noun: str, account: Account
) -> str:
    """The sheet asked for, or else the first that is at least a quarter the size of the largest."""
    _offer(names, account)
    if wanted is None:
        fair = max(sizes.values()) / 4
        name = next(name for name, size in sizes.items() if size >= fair)
        if others := [other for other in names if other != name and sizes.get(other, 9) > 8]:
            account.tell(
                f"The values come from the {noun} {quoted(name)}. There "
                f"{'are' if others[1:] else 'is'} also {listed(others)}.",
                setting="sheet",
                actions=_actions(others),
                prominent=True,
            )
    else:
        by_name = {str(i): name for i, name in enumerate(names, 1)} | {fold(n): n for n in names}
        if fold(wanted) not in by_name:
            message = f"There is no {noun} {quoted(wanted)}. Choose from {listed(names)}."
            raise InputError(message, "sheet", _actions(names))
        name = wanted if wanted in names else by_name[fold(wanted)]
    account.settle("sheet", name[:200])
    return name


def _offer(names: Sequence[str], account: Account) -> None:
    """Add sheets to the survey, after any files of the archive that they came in."""
    sheets = [*account.survey.sheets, *(name[:200] for name in names[:_MOST_SHEETS])]
    account.learn(sheets=tuple(sheets))


def _actions(names: Sequence[str]) -> list[Action]:
    return [Action(f"Use {quoted(name, 30)}", {"sheet": name[:500]}) for name in names[:6]]


def _count_numbers(grid: Grid) -> int:
    rows = spread(len(grid), 50)
    found = sum(kind_of(text) == Kind.NUMBER for row in rows for text in grid.row(row, 200))
    return found * len(grid) // len(rows)
