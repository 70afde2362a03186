"""Read everything that a user gave, as one corpus. One bad file among many is named and skipped."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from pipeline.core.errors import UserError
from pipeline.read.columns import has_dates
from pipeline.read.corpus import Corpus, make_corpus
from pipeline.read.folders import date_of
from pipeline.read.formats import read_source
from pipeline.read.limits import TooLarge
from pipeline.read.merging import merge_tables
from pipeline.read.options import ReadOptions
from pipeline.read.passages import split_corpus
from pipeline.read.sources import Source, Unpacker
from pipeline.read.table import FILE, FOLDER, PICTURE, SOURCE, Columns, Table

PICTURES_TO_A_TEXT = 10
MOST_NAMED = 3  # in an error; warnings name every file


def read_corpus(
    paths: Sequence[Path], options: ReadOptions, previous_read_options: ReadOptions | None = None
) -> Corpus:
    return corpus_from(read_table(paths, options), options, previous_read_options)


def corpus_from(table: Table, options: ReadOptions, previous_read_options: ReadOptions | None = None) -> Corpus:
    """Make documents of a table. For an addition, the collection's `previous_read_options` come before guesses."""
    if previous_read_options is None:
        corpus = make_corpus(table, options)
    else:
        passages = previous_read_options.passages if options.passages is None else options.passages
        options = replace(
            options, columns=_as_usual(table, options.columns, previous_read_options.columns), passages=passages
        )
        corpus = make_corpus(table, options, usual_order=previous_read_options.date_order)
    return split_corpus(corpus, options.passages) if options.passages else corpus


def _as_usual(table: Table, given: Columns, usual: Columns) -> Columns:
    is_same_export = bool(usual.text) and table.cells.keys() >= set(usual.text)

    def role(choice: str | None, habit: str | None, stays_absent: bool = False) -> str | None:
        if choice is not None or habit in table.cells:
            return habit if choice is None else choice
        return "" if stays_absent and habit is None and is_same_export else None

    # Ids that were made from the content must be made again, or the same rows would come in twice.
    text = given.text or (usual.text if is_same_export else ())
    return Columns(
        role(given.id, usual.id, True),
        role(given.title, usual.title, True),
        text,
        role(given.date, usual.date),
        given.hierarchy or tuple(name for name in usual.hierarchy if name in table.cells),
    )


def read_table(paths: Sequence[Path], options: ReadOptions) -> Table:
    skipped: list[str] = []
    notes: list[tuple[PurePosixPath, list[str]]] = []
    pictures: list[tuple[PurePosixPath, Table]] = []
    has_folders = False

    def skip(name: PurePosixPath, reason: str) -> None:
        skipped.append(f"{name}: {reason}")

    def tables(sources: Iterator[Source]) -> Iterator[Table]:
        for source in sources:
            try:
                table = _read(source, options)
            except TooLarge as error:
                raise TooLarge(f"{source.name}: {error}") from None
            except UserError as error:
                skip(source.name, str(error))
            else:
                if PICTURE in table.cells:
                    pictures.append((source.name, table))
                else:
                    yield taken(source.name, table)

    def taken(name: PurePosixPath, table: Table) -> Table:
        nonlocal has_folders
        notes.append((name, table.warnings))
        table.warnings = []
        has_folders |= bool(name.parent.parts)
        return table

    with tempfile.TemporaryDirectory(prefix="textonic-") as scratch:
        table = merge_tables(tables(Unpacker(Path(scratch), skip).sources(paths)), options.columns)
    # Pictures among texts are their illustrations. Texts among many pictures are a read-me or a licence.
    if len(pictures) > PICTURES_TO_A_TEXT * len(table):
        skipped += [f"{name}: It is not a picture, as the others are." for name, _ in notes]
        notes.clear()
        table = merge_tables((taken(*picture) for picture in pictures), options.columns)
    else:
        skipped += [f"{name}: It is a picture, and the others are texts." for name, _ in pictures]
    if not len(table):
        more = [f"Nor could {len(skipped) - MOST_NAMED:,} more files be read."] if len(skipped) > MOST_NAMED else []
        raise UserError(" ".join(skipped[:MOST_NAMED] + more) or "There are no files to read.")
    if len(notes) == 1:
        table.cells.pop(SOURCE, None)
    if has_folders:
        table.known = replace(table.known, hierarchy=(FOLDER,))
    table.warnings = [f"Skipped {problem}" for problem in skipped]
    table.warnings += [f"{name}: {note}" if len(notes) > 1 else note for name, found in notes for note in found]
    return table


def _read(source: Source, options: ReadOptions) -> Table:
    """Read one file's table, and add columns for what its name and folder say."""
    table = read_source(source, options)
    rows = len(table)
    if not rows:
        raise UserError("It has no rows below its header.")
    if table.known.id != FILE:
        table.cells.setdefault(SOURCE, [source.name.name] * rows)
    if source.name.parent.parts:
        table.cells.setdefault(FOLDER, [str(source.name.parent)] * rows)
    # A date in a table's name is the day it was exported, not that of its rows.
    date = date_of(source.name if table.known.id == FILE else source.name.parent / "_")
    if date and not has_dates(table):
        name = table.known.date or "folder date"
        table.cells[name] = [date] * rows
    return table
