"""Guess which columns hold the id, title, text and date, from their names and their contents."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from pipeline.core.errors import UserError
from pipeline.core.spelling import SEARCH_UNIT, fold
from pipeline.read.dates import is_bare_number, is_date
from pipeline.read.table import LIST_SEPARATOR, PICTURE, Columns, Table

SAMPLE_ROWS = 500


def _names(words: str) -> frozenset[str]:
    return frozenset(words.split())


ID_NAMES = _names("id key uid uuid guid eid pmid doi number no nr ref reference identifier")
TITLE_NAMES = _names(
    "title headline subject heading summary titel betreff titre objet titulo titolo asunto 标题 タイトル"
)
TEXT_NAMES = _names(
    "text body content abstract description review comment comments message feedback answer response tweet "
    "verbatim narrative details complaint article post notes transcript summary inhalt beschreibung kommentar "
    "texte contenu commentaire texto contenido comentario descripcion testo 内容 正文 本文"
)
# Columns that are wordy without being about the subject.
NOT_TEXT_NAMES = _names(
    "author authors affiliation affiliations reference references address addresses url urls link links funding "
    "inventors applicants owners editors sponsors agent path citations copyright source email"
)
PATH_NAMES = _names("path folder directory hierarchy taxonomy breadcrumb breadcrumbs category categories")
DATE_NAMES = _names(
    "date time timestamp datetime created published publication posted submitted opened received sent year "
    "day month at when ts utc period datum jahr erstellt fecha data annee ano 日期 时间 日付"
)
FIRST_DATE_NAMES = _names("created published publication posted submitted opened received sent recorded erstellt")
LATER_DATE_NAMES = _names("updated modified resolved closed due last end birth expiry viewed accessed scraped visit")


@dataclass(frozen=True)
class _Profile:
    name: str
    cells: list[str]

    @cached_property
    def name_words(self) -> list[str]:
        return re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.name)))

    @cached_property
    def sample(self) -> list[str]:
        filled = list(filter(None, self.cells))
        return filled[:: max(1, len(filled) // SAMPLE_ROWS)]

    @cached_property
    def filled(self) -> float:
        return 1 - self.cells.count("") / len(self.cells)

    @cached_property
    def variety(self) -> float:
        return len(set(self.sample)) / max(1, len(self.sample))

    @cached_property
    def words(self) -> float:
        """This is the number of words in a typical cell. Numbers, dates, addresses and codes have none."""

        def count(cell: str) -> int:
            if cell.startswith(("http", "{")) and " " not in cell[:40]:
                return 0
            units = sum(unit.isalpha() for unit in SEARCH_UNIT.findall(cell[:2000]))
            return 0 if is_date(cell) else units if " " in cell or not cell.isascii() else min(units, 1)

        few = self.sample[::5] if len(self.sample) > 100 else self.sample
        return sum(map(count, few)) / max(1, len(few))

    def share(self, test: Callable[[str], bool]) -> float:
        return sum(map(test, self.sample)) / max(1, len(self.sample))

    def is_named(self, names: frozenset[str]) -> bool:
        return not names.isdisjoint(self.name_words)

    def naming(self, names: frozenset[str]) -> int:
        """Return 2 if the column's name is one of `names`, 1 if it holds one, and else 0."""
        last_part = _Profile(self.name.rpartition(".")[2], [])
        return 2 if len(last_part.name_words) == 1 and last_part.is_named(names) else self.is_named(names)


def choose_columns(table: Table, given: Columns) -> Columns:
    """Check the columns that the user chose, and guess the rest."""
    given = _checked(table, given)
    known, taken = table.known, {given.id, given.title, given.date, *given.text}
    free = [_Profile(name, cells) for name, cells in table.cells.items() if name not in taken and name != PICTURE]

    def choose(choice: str | None, hint: str | None, score: Callable[[_Profile], float]) -> str | None:
        if choice is None and hint in table.cells and hint not in taken:
            choice = hint
        elif choice is None and hint is None:
            best = max(free, key=score, default=None)
            choice = best.name if best and score(best) > 0 else None
        free[:] = [profile for profile in free if profile.name != choice]
        return choice or None

    date = choose(given.date, known.date, _date_score)
    title = choose(given.title, known.title, _title_score)
    identity = choose(given.id, known.id, _id_score)
    text = given.text or tuple(name for name in known.text if any(table.cells.get(name, ())))
    # Where a format's own text is missing, as in a bibliography without abstracts, the title is all there is.
    text = text or _guess_text([] if known.text and title else free, title)
    if not text:
        raise UserError(f"No column holds text. The columns are: {', '.join(table.cells)}.")
    hierarchy = given.hierarchy or known.hierarchy or _guess_hierarchy([each for each in free if each.name not in text])
    return Columns(identity, title, text, date, tuple(filter(None, hierarchy)))


def has_dates(table: Table) -> bool:
    if table.known.date:
        return any(table.cells.get(table.known.date, ()))
    return any(_date_score(_Profile(name, cells)) > 0 for name, cells in table.cells.items())


def _checked(table: Table, given: Columns) -> Columns:
    spelling = {name.casefold(): name for name in table.cells}

    def find(name: str) -> str:
        found = name if name in table.cells else spelling.get(" ".join(name.split()).casefold())
        if found is None:
            raise UserError(f"There is no column “{name}”. The columns are: {', '.join(table.cells)}.")
        return found

    return Columns(
        id=given.id and find(given.id),
        title=given.title and find(given.title),
        text=tuple(map(find, given.text)),
        date=given.date and find(given.date),
        hierarchy=tuple(name and find(name) for name in given.hierarchy),
    )


def _date_score(column: _Profile) -> float:
    dates, named = column.share(is_date), column.naming(DATE_NAMES)
    if dates < (0.5 if named else 0.8) or (column.share(is_bare_number) > 0.5 and not named):
        return 0
    if column.share(is_bare_number) > 0.5 and column.is_named(ID_NAMES | _names("spent count duration seconds")):
        return 0
    is_year = column.share(lambda cell: len(cell) == 4) > 0.5
    preference = named + column.is_named(FIRST_DATE_NAMES) - 2 * column.is_named(LATER_DATE_NAMES) - 2 * is_year
    return round(dates * column.filled, 1) * (6 + preference)


def _title_score(column: _Profile) -> float:
    if column.words < 1 or column.filled < 0.2 or column.is_named(NOT_TEXT_NAMES | _names("job")):
        return 0
    if column.variety < 0.05 or (column.variety < 0.3 and column.words < 2):
        return 0  # "Mr" and "Ms", or a few subjects to choose from
    if column.name.casefold() == "short description":
        return 2
    # A long summary is the text, not its title.
    return column.naming(TITLE_NAMES) * (column.words < 40) - 0.5 * column.is_named(TEXT_NAMES)


def _id_score(column: _Profile) -> float:
    named = column.naming(ID_NAMES)
    if not named or column.filled < 0.9 or column.words > 3:
        return 0
    if column.is_named(_names("user customer author product account phone parent page cited")):
        return 0
    distinct = len(set(column.cells)) / len(column.cells)
    is_id = column.name_words[-1] in ("id", "key", "eid")
    # A column called just "id" is the id even when some values repeat.
    return (named + is_id + distinct) * (distinct >= (0.3 if named == 2 and is_id else 0.95))


def _guess_hierarchy(columns: list[_Profile]) -> tuple[str, ...]:
    """Find a column of paths that documents share. One with a path to each file says too little."""
    fitting = (
        column.name
        for column in columns
        if column.is_named(PATH_NAMES) and column.variety < 0.9
        if column.share(lambda cell: "://" not in cell and re.search(r"\w\s*([/\\>]|::)\s*\w", cell) is not None) > 0.3
    )
    return tuple(islice(fitting, 1))


def _guess_text(columns: list[_Profile], title: str | None) -> tuple[str, ...]:
    def score(column: _Profile) -> float:
        is_list = column.share(lambda cell: cell.count(LIST_SEPARATOR[0]) > len(cell) / 60) > 0.5
        doubt = 0.01 if column.is_named(NOT_TEXT_NAMES) or is_list else 1
        named = column.naming(TEXT_NAMES)
        return doubt * (1 + 2 * named) * min(column.words, 200) * column.filled * max(column.variety, named / 4) ** 0.5

    best = max(columns, key=score, default=None)
    if best is None or (title and score(best) < 6 and best.naming(TEXT_NAMES) < 2) or not score(best):
        return (title,) if title else ()
    # A survey asks several open questions, and their answers are one document.
    questions = [c for c in columns if c.name.endswith("?") and c.words >= 4 and c.variety > 0.3]
    return tuple(column.name for column in questions) if best in questions else (best.name,)
