"""Take statements as far as vectors and sentiment. A fit, a batch and an addition all start here."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from pipeline.build.texts import Texts
from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import invert
from pipeline.core.progress import Progress, Stage
from pipeline.core.statements import Part
from pipeline.embeddings.encoder import encode, fit_encoder
from pipeline.embeddings.model import sentence_model
from pipeline.read.numbers import as_numbers
from pipeline.read.table import PICTURE
from pipeline.sentiment.fit import fit_sentiment
from pipeline.sentiment.model import apply_sentiment
from pipeline.store.contents import Dots, Embeddings, Method, Placement
from pipeline.store.fitted import Fitted
from pipeline.text.language import Language
from pipeline.text.non_answers import is_non_answer
from pipeline.text.terms import Terms


@dataclass(frozen=True, eq=False)
class Known:
    """This is what an earlier version, or a parent collection, knows already. Tables have the present statements."""

    embeddings: Embeddings | None = None
    """A row of zeros is still to be embedded."""
    fitted: Fitted = field(default_factory=Fitted)
    dots: Dots | None = None
    budget: int | None = None
    """How many tokens the sentence model may read, if a stand-in for it is known."""


@dataclass(frozen=True, eq=False)
class Analysis:
    fitted: Fitted
    terms: Terms
    placement: Ints
    embeddings: Embeddings | None
    sentiment: Floats | None
    rows: Ints
    """The mapped statements. Vectors, the layout and the topics have only these rows, in this order."""

    @cached_property
    def places(self) -> Ints:
        """For each statement, its place in `rows`. Taking these from a table of mapped rows gives one of all rows."""
        return invert(self.rows, len(self.placement))

    def keeping(self, kept: Mask) -> "Analysis":
        """Take all but the `kept` of `rows` off the map."""
        placement = self.placement.copy()
        placement[self.rows[~kept]] = Placement.NO_SHARED_WORDS
        return replace(self, placement=placement, rows=self.rows[kept])


def analyse(texts: Texts, terms: Terms, method: Method, known: Known, progress: Progress) -> Analysis:
    """Embed each statement if there is a model, and judge its sentiment if there are opinions."""
    placement = _placement(texts, terms, method, is_first=not known.fitted.lexicon)
    rows = texts.content_order[placement[texts.content_order] == Placement.MAPPED]
    analysis = Analysis(known.fitted, terms, placement, known.embeddings, None, rows)
    if method.sentence_model:
        analysis = _with_embeddings(analysis, texts, method.sentence_model, known.budget, progress)
    return analysis if PICTURE in texts.corpus.fields else _with_sentiment(analysis, texts, method, known)


def _placement(texts: Texts, terms: Terms, method: Method, is_first: bool) -> Ints:
    """Mark what can be mapped. A model can place a remark that shares no word with any other, or is only an emoji.

    If nothing in a first build has a word, as in a column of numbers, there is nothing to place such remarks beside.
    """
    has_terms = np.diff(terms.counts.indptr) > 0
    needs_no_terms = method.sentence_model and method.topics_from == "clusters" and (has_terms.any() or not is_first)
    placement = np.full(len(has_terms), Placement.MAPPED, np.uint8)
    for row in np.flatnonzero(~has_terms):
        text = texts.corpus.texts[texts.statements.document[row]]
        if texts.statements.part[row] == Part.WHOLE and (not text or is_non_answer(text)):
            placement[row] = Placement.NO_ANSWER if text else Placement.EMPTY
        elif not needs_no_terms:
            placement[row] = Placement.NO_SHARED_WORDS
    return placement


def _with_embeddings(analysis: Analysis, texts: Texts, model: str, budget: int | None, progress: Progress) -> Analysis:
    """Embed the mapped rows that have no embedding yet, fitting an encoder if there is none."""
    known, encoder, rows = analysis.embeddings, analysis.fitted.encoder, analysis.rows
    wanted = rows[~known.vectors[rows].any(axis=1)] if known else rows
    if not len(wanted):
        return analysis
    on_step = partial(progress, Stage.MEANING)
    if encoder:
        found = encode(encoder, texts.wording(wanted), on_step, budget if len(encoder.table) else None)
    else:
        encoder, found = fit_encoder(texts.wording(wanted), model, on_step)
    vectors = known.vectors.copy() if known else np.zeros((len(texts.statements), found.shape[1]), np.float16)
    vectors[wanted] = found
    return replace(analysis, fitted=replace(analysis.fitted, encoder=encoder), embeddings=Embeddings(vectors))


def _with_sentiment(analysis: Analysis, texts: Texts, method: Method, known: Known) -> Analysis:
    """Judge the statements that have no sentiment yet. The others keep theirs, so no earlier figure changes."""
    earlier = known.dots.sentiment if known.dots else np.full(len(texts.statements), np.nan, np.float32)
    if earlier is None:
        return analysis
    rows, model = analysis.rows[np.isnan(earlier[analysis.rows])], analysis.fitted.sentiment
    wording, documents = texts.wording(rows), texts.statements.document[rows]
    embeddings = analysis.embeddings.vectors[rows].astype(np.float32) if analysis.embeddings else None
    if len(rows) and not known.dots:
        embed = sentence_model(method.sentence_model).embed if method.sentence_model else None
        scores = as_numbers(texts.corpus.fields[method.score]) if method.score else None
        model = fit_sentiment(wording, documents, embeddings, embed, scores, Language(method.languages))
        if not model:
            return analysis
    sentiment = earlier.copy()
    if model:
        sentiment[rows] = apply_sentiment(model, wording, documents, embeddings)
    return replace(analysis, fitted=replace(analysis.fitted, sentiment=model), sentiment=np.nan_to_num(sentiment))
