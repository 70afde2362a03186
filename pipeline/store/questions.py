"""Work out which question each statement answers, for a collection whose documents answer several."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.statements import Part, Statements
from pipeline.read.answers import answer_spans
from pipeline.read.corpus import Corpus
from pipeline.read.table import ANSWERS
from pipeline.text.non_answers import is_non_answer


@dataclass(frozen=True, eq=False)
class Questions:
    """There is one entry for each question of each statement. A title has none, and a whole document has several."""

    names: list[str]
    rows: Ints
    """The statement of each entry, in rising order."""
    codes: Ints
    """The question of each entry, as its place in `names`."""

    @classmethod
    def join(cls, tables: Sequence[tuple["Questions", int]], columns: Sequence[str]) -> "Questions":
        """Put tables end to end. Each comes with the row of its first statement."""
        names = _in_order((name for table, _ in tables for name in table.names), columns)
        codes = [np.array(list(map(names.index, table.names)), np.int32)[table.codes] for table, _ in tables]
        return cls(names, np.concatenate([table.rows + first for table, first in tables]), np.concatenate(codes))

    def answering(self, name: str, statements: int) -> Mask:
        """Mark the statements that answer a question. `statements` is how many the collection has."""
        return np.bincount(self.rows[self.codes == self.names.index(name)], minlength=statements) > 0

    def of_statement(self, row: int) -> list[str]:
        first, last = np.searchsorted(self.rows, [row, row + 1])
        return [self.names[code] for code in self.codes[first:last]]


def find_questions(corpus: Corpus, statements: Statements) -> Questions | None:
    """Return the questions, in the order of their columns, or None if the text is a single column."""
    if ANSWERS not in corpus.fields:
        return None
    entries = []
    for document, (cell, text) in enumerate(zip(corpus.fields[ANSWERS], corpus.texts, strict=True)):
        answers = [span for span in answer_spans(cell, text) if not is_non_answer(text[span[1] : span[2]])]
        for row in statements.rows_of(document).tolist():
            part, place = statements.part[row], statements.start[row]
            entries += [
                (row, name)
                for name, start, end in answers
                if part == Part.WHOLE or (part == Part.TEXT and start <= place < end)
            ]
    names = _in_order((name for _, name in entries), corpus.read_with.columns.text)
    rows, codes = np.array([(row, names.index(name)) for row, name in entries], np.int32).reshape(-1, 2).T
    return Questions(names, rows, codes)


def _in_order(questions: Iterable[str], columns: Sequence[str]) -> list[str]:
    answered = dict.fromkeys(questions)
    return [name for name in dict.fromkeys([*columns, *answered]) if name in answered]
