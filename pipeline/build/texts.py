"""Find the tokens, entities and statements of a corpus, afresh or for the next version of a collection."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from pipeline.build.method import name_languages
from pipeline.build.revision import Revision
from pipeline.core.arrays import Ints
from pipeline.core.columnar import NO_ROW
from pipeline.core.progress import Progress
from pipeline.core.statements import Part, Statements
from pipeline.embeddings.languages import document_languages
from pipeline.entities.entity import Entities
from pipeline.entities.find import find_entities
from pipeline.read.corpus import Corpus
from pipeline.statements.cut import cut_statements
from pipeline.store.collection import Collection
from pipeline.store.contents import Languages, Method
from pipeline.text.language import Language
from pipeline.text.prose import split_prose
from pipeline.text.tokens import Tokens, tokenise


@dataclass(frozen=True, eq=False)
class Texts:
    """These are the documents, and what has been found in their words. `Contents` describes the fields."""

    corpus: Corpus
    tokens: Tokens
    entities: Entities
    languages: Languages | None
    statements: Statements
    statement_tokens: Tokens | None

    def wording(self, rows: Ints) -> list[str]:
        """Return what each of some statements says. A whole document is its title and, on the next line, its prose."""
        return [self._wordings[row] for row in rows.tolist()]

    @cached_property
    def _wordings(self) -> list[str]:
        corpus, statements = self.corpus, self.statements

        def words(row: int, document: int) -> str:
            title, text = corpus.titles[document], corpus.texts[document]
            if statements.part[row] != Part.WHOLE:
                return statements.text(row, title, text)
            prose = split_prose(text)[0]
            return f"{title}\n{prose}".strip() if title and corpus.titles_shape_map else prose

        return [words(row, document) for row, document in enumerate(statements.document.tolist())]

    def tables(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def content_order(self) -> Ints:
        """All statements, with the documents sorted by what they say. Stages that see this order ignore the file's."""
        keys = list(zip(self.corpus.texts, self.corpus.titles, self.corpus.dates.view("i8").tolist(), strict=True))
        return self.statements.rows_of_all(np.array(sorted(range(len(keys)), key=keys.__getitem__)))


def read_texts(
    corpus: Corpus,
    method: Method,
    languages: Languages | None,
    progress: Progress,
    statements: Statements | None = None,
    entities: Entities | None = None,
) -> Texts:
    """Read every document. A map of a selection brings its own `statements` and `entities`."""
    language = Language(method.languages)
    tokens = tokenise(corpus.titles, corpus.texts, language, corpus.titles_shape_map)
    entities = entities or find_entities(corpus, tokens, language, method.options, progress)
    statements = statements or cut_statements(corpus, method.unit)
    return Texts(corpus, tokens, entities, languages, statements, _statement_tokens(corpus, statements, method))


def revise_texts(earlier: Collection, revision: Revision, progress: Progress) -> tuple[Texts, Ints]:
    """Read only the new texts. Also return each statement's row in the earlier version, or `NO_ROW`."""
    corpus, method, is_new = revision.corpus, earlier.method, revision.origins == NO_ROW
    new = corpus.take(np.flatnonzero(is_new))
    # Each table is the earlier one followed by that of the new documents, from which the present rows are taken.
    documents = np.where(is_new, len(earlier) + is_new.cumsum() - 1, revision.origins)
    tokens = earlier.tokens().concat(tokenise(new.titles, new.texts, earlier.language, corpus.titles_shape_map))
    tokens = tokens.take(documents)

    # A document that came again may have other columns, so its entities are found anew.
    known = earlier.entities.take(np.where(revision.arrived, NO_ROW, revision.origins))
    entities = find_entities(corpus, tokens, earlier.language, method.options, progress, (known, revision.arrived))
    languages = earlier.languages
    if languages:
        languages = languages.concat(name_languages(document_languages(new.texts))).take(documents)

    cut = cut_statements(new, method.unit, corpus)
    both = earlier.statements.concat(replace(cut, document=cut.document + len(earlier)))
    rows, statement_tokens = both.rows_of_all(documents), _statement_tokens(new, cut, method)
    if statement_tokens:
        statement_tokens = earlier.tokens("statement_tokens").concat(statement_tokens).take(rows)
    texts = Texts(corpus, tokens, entities, languages, both.subset(rows), statement_tokens)
    return texts, np.where(rows < len(earlier.statements), rows, NO_ROW)


def take_texts(whole: Collection, documents: Ints) -> Texts:
    """Return some of a collection's documents, without the columns and words that only the others have."""
    corpus, rows = whole.corpus(documents.tolist()), whole.statements.rows_of_all(documents)
    statement_tokens = whole.tokens("statement_tokens")
    return Texts(
        replace(corpus, fields={name: cells for name, cells in corpus.fields.items() if any(cells)}),
        whole.tokens().take(documents),
        whole.entities.take(documents),
        whole.languages and whole.languages.take(documents),
        whole.statements.subset(rows),
        statement_tokens and statement_tokens.take(rows),
    )


def _statement_tokens(corpus: Corpus, statements: Statements, method: Method) -> Tokens | None:
    if method.unit == "document":
        return None
    return tokenise([""] * len(statements), statements.texts(corpus.titles, corpus.texts), Language(method.languages))
