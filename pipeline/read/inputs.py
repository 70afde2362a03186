"""Read everything that a user gave, as one corpus."""

from collections.abc import Sequence
from pathlib import Path

from pipeline.errors import UserError
from pipeline.options import ReadOptions
from pipeline.read.corpus import Corpus, make_corpus
from pipeline.read.formats import read_file
from pipeline.read.table import Table


def read_table(paths: Sequence[Path], options: ReadOptions) -> Table:
    table = Table()
    for path in paths:
        try:
            table.extend(read_file(path, options))
        except OSError as error:
            raise UserError(f"{path.name}: {error.strerror}.") from None
        except UserError as error:
            raise UserError(f"{path.name}: {error}") from None
    if not len(table):
        raise UserError("There are no rows to read.")
    return table


def read_corpus(paths: Sequence[Path], options: ReadOptions) -> Corpus:
    return make_corpus(read_table(paths, options), options)
