"""Read everything that a user gave, as one corpus. One bad file among many is named and skipped."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from pipeline.core.errors import UserError
from pipeline.read.columns import has_dates
from pipeline.read.corpus import Corpus, make_corpus
from pipeline.read.date_columns import joined_dates
from pipeline.read.folders import date_of
from pipeline.read.formats import EmptyFeed, NoRows, read_source
from pipeline.read.limits import TooLarge, check_shape
from pipeline.read.lines import cut_into_lines
from pipeline.read.lookups import find_lookups, name_senders
from pipeline.read.masking import find_personal_data, mask_table, with_masked_names
from pipeline.read.merging import merge_tables
from pipeline.read.options import ReadOptions
from pipeline.read.passages import split_corpus
from pipeline.read.sources import Source, Unpacker
from pipeline.read.table import FILE, FOLDER, PICTURE, SOURCE, Columns, ReadFile, Table, named_as

PICTURES_TO_A_TEXT = 10
MOST_NAMED = 3  # in an error; warnings name every file


def read_corpus(
    paths: Sequence[Path], options: ReadOptions, previous_read_options: ReadOptions | None = None
) -> Corpus:
    return corpus_from(read_table(paths, options, previous_read_options), options, previous_read_options)


def corpus_from(table: Table, options: ReadOptions, previous_read_options: ReadOptions | None = None) -> Corpus:
    """Make documents of a table. For an addition, the collection's `previous_read_options` come before guesses."""
    if options.mask or (previous_read_options and previous_read_options.mask):
        options = replace(options, mask=True)
        table, personal_data = mask_table(table)
    else:
        personal_data = find_personal_data(table)
    if previous_read_options is None:
        corpus = make_corpus(table, options)
    else:
        passages = previous_read_options.passages if options.passages is None else options.passages
        usual = previous_read_options.columns
        names = filter(None, [usual.id, usual.title, usual.date, *usual.text, *usual.hierarchy])
        table = replace(table, cells=named_as(table.cells, names))
        options = replace(options, columns=_as_usual(table, options.columns, usual), passages=passages)
        corpus = make_corpus(table, options, usual_order=previous_read_options.date_order)
    corpus = replace(with_masked_names(corpus) if options.mask else corpus, personal_data=personal_data)
    return split_corpus(corpus, options.passages) if options.passages else corpus


def _as_usual(table: Table, given: Columns, usual: Columns) -> Columns:
    """Choose an addition's columns: those that the user gave, or else the collection's. What stays None is guessed."""
    is_same_export = not table.cells.keys().isdisjoint(usual.text)
    if is_same_export and not given.text:  # a question that this export lacks was answered by nobody
        table.cells |= {name: [""] * len(table) for name in usual.text if name not in table.cells}

    def role(choice: str | None, before: str | None, stays_absent: bool = False) -> str | None:
        if choice is not None:
            return choice
        if before in table.cells or (before == "" and is_same_export):
            return before
        return "" if stays_absent and before is None and is_same_export else None

    # Ids that were made from the content must be made again, or the same rows would come in twice.
    return Columns(
        role(given.id, usual.id, stays_absent=True),
        role(given.title, usual.title, stays_absent=True),
        given.text or (usual.text if is_same_export else ()),
        role(given.date, usual.date),
        given.hierarchy or tuple(name for name in usual.hierarchy if name in table.cells),
    )


def read_table(paths: Sequence[Path], options: ReadOptions, previous_read_options: ReadOptions | None = None) -> Table:
    """Read all files as one table. For an addition, the sheet and what a text file is follow the collection's."""
    files, skipped = _read_files(paths, options, previous_read_options)
    files = _only_documents(files, skipped)
    if not files:
        more = [f"Nor could {len(skipped) - MOST_NAMED:,} more files be read."] if len(skipped) > MOST_NAMED else []
        raise UserError(" ".join(skipped[:MOST_NAMED] + more) or "There are no files to read.")
    files = cut_into_lines(files, options, previous_read_options)
    warnings = [f"Skipped {problem}" for problem in skipped]
    warnings += [f"{name}: {note}" if len(files) > 1 else note for name, table in files for note in table.warnings]
    if notices := sum(table.notices for _, table in files):
        warnings.append(f"Left out of the chat, as notices or attachments without words: {notices:,}.")
    table = merge_tables((table for _, table in files if len(table)), options.columns)
    if not len(table):
        raise UserError("The chat has no messages with words.")
    if len(files) == 1:
        table.cells.pop(SOURCE, None)
    if any(name.parent.parts for name, _ in files):
        table.known = replace(table.known, hierarchy=(FOLDER,))
    table.warnings = warnings
    return table


def _read_files(
    paths: Sequence[Path], options: ReadOptions, previous_read_options: ReadOptions | None
) -> tuple[list[ReadFile], list[str]]:
    """Return the files that were read, and what is wrong with each of the others."""
    files: list[ReadFile] = []
    skipped: list[str] = []
    rows = empty_feeds = empty_files = 0
    usual_sheet = previous_read_options.sheet if previous_read_options and options.sheet is None else None

    def skip(name: PurePosixPath, reason: str) -> None:
        skipped.append(f"{name}: {reason}")

    with tempfile.TemporaryDirectory(prefix="textonic-") as scratch:
        for source in Unpacker(Path(scratch), skip).sources(paths):
            try:
                table = _read(source, options)
                if usual_sheet in table.sheets[1:]:
                    table = _read(source, replace(options, sheet=usual_sheet))
                    table.warnings.append(f"Read the sheet “{usual_sheet}”, as for the collection.")
                check_shape(rows := rows + len(table), len(table.cells))
            except TooLarge as error:
                raise TooLarge(f"{source.name}: {error}") from None
            except UserError as error:
                empty_feeds += isinstance(error, EmptyFeed)
                empty_files += isinstance(error, NoRows)
                skip(source.name, str(error))
            else:
                files.append(ReadFile(source.name, table))
    if not files and 0 < empty_files == len(skipped):
        raise (EmptyFeed if empty_feeds == empty_files else NoRows)(" ".join(skipped[:MOST_NAMED]))
    return files, skipped


def _only_documents(files: list[ReadFile], skipped: list[str]) -> list[ReadFile]:
    """Leave out the files that only come with the documents, and add their names to `skipped`."""
    pictures = [file for file in files if PICTURE in file.table.cells]
    texts = [file for file in files if PICTURE not in file.table.cells]
    # Pictures among texts are their illustrations. Texts among many pictures are a read-me or a licence.
    if len(pictures) > PICTURES_TO_A_TEXT * sum(len(table) for _, table in texts):
        skipped += [f"{name}: It is not a picture, as the others are." for name, _ in texts]
        return pictures
    skipped += [f"{name}: It is a picture, and the others are texts." for name, _ in pictures]
    lookups = find_lookups(texts)
    skipped += [f"{texts[index].name}: It comes with the export, but holds no documents." for index in sorted(lookups)]
    documents = [file for index, file in enumerate(texts) if index not in lookups]
    name_senders([table for _, table in documents], [texts[index].table for index in lookups])
    return documents


def _read(source: Source, options: ReadOptions) -> Table:
    """Read one file's table, and add columns for what its name and folder say."""
    table = read_source(source, options)
    rows = len(table)
    if table.notices and not rows:  # a day on which somebody only joined
        return table
    if not rows:
        raise NoRows("It has no rows below its header.")
    if table.known.id != FILE:
        table.cells.setdefault(SOURCE, [source.name.name] * rows)
    if source.name.parent.parts:
        table.cells.setdefault(FOLDER, [str(source.name.parent)] * rows)
    if not table.known.date:
        table.cells |= joined_dates(table.cells)
    # A date in a table's name is the day it was exported, not that of its rows.
    date = date_of(source.name if table.known.id == FILE else source.name.parent / "_")
    if date and not has_dates(table):
        name = table.known.date or "folder date"
        table.cells[name] = [date] * rows
    return table
