"""Cut a corpus into its table of statements."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from pipeline.core.options import TextUnit
from pipeline.core.statements import Part, Statements
from pipeline.read.corpus import Corpus
from pipeline.statements.sign_offs import find_sign_offs, own_statements
from pipeline.text.prose import is_non_answer

# A title that this many documents share, numbers aside, is the site's and not the author's: "Customer review".
STOCK_TITLE_SHARE, FEWEST_STOCK_TITLES = 0.05, 10


def cut_statements(corpus: Corpus, unit: TextUnit, whole: Corpus | None = None) -> Statements:
    """Return the statements of each document. One that has none, such as an empty one, gets a row as a whole.

    For an addition, `whole` is the whole collection, which shows what titles and endings are stock wording.
    """
    if unit == "document":
        return Statements.whole(len(corpus))
    whole = whole or corpus
    stock, sign_offs = _stock_titles(whole.titles), find_sign_offs(whole.texts)
    spans = {text: own_statements(text, sign_offs) for text in set(corpus.texts)}
    rows: list[tuple[int, int, int, int]] = []
    for document, (title, text) in enumerate(zip(corpus.titles, corpus.texts, strict=True)):
        own = [(document, Part.TEXT, start, end) for start, end in spans[text]]
        if corpus.titles_shape_map and _adds_to(title, text) and _without_numbers(title) not in stock:
            own.insert(0, (document, Part.TITLE, 0, 0))
        rows += own or [(document, Part.WHOLE, 0, 0)]
    documents, parts, starts, ends = np.array(rows, np.int32).reshape(-1, 4).T.copy()
    return Statements(documents, parts.astype(np.uint8), starts, ends)


def _stock_titles(titles: Sequence[str]) -> set[str]:
    fewest = max(FEWEST_STOCK_TITLES, STOCK_TITLE_SHARE * len(titles))
    return {title for title, count in Counter(map(_without_numbers, titles)).items() if count >= fewest}


def _without_numbers(title: str) -> str:
    return re.sub(r"\d+", "", title.casefold())


def _adds_to(title: str, text: str) -> bool:
    """Tell whether a title says something of its own. Many sites make one by quoting the text."""
    bare = title.strip("\"'“”‘’ .…!").casefold()
    return bool(bare) and not is_non_answer(title) and bare not in text.casefold()
