"""Run py3langid's language classifier on many texts at once.

Its automaton finds a text's byte sequences one byte at a time. Here all texts take each step together, which gives the
same probabilities many times as fast.
"""

import unicodedata
from collections.abc import Sequence

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.parallel import in_blocks

_TEXTS_AT_ONCE = 2048


class LanguageClassifier:
    """This is naive Bayes over short sequences of bytes. It takes a second to load."""

    def __init__(self, codes: Sequence[str]) -> None:
        from py3langid.langid import MODEL_FILE, LanguageIdentifier

        model = LanguageIdentifier.from_model_file(MODEL_FILE)
        model.set_languages(codes)
        self._weights, self._priors = np.ascontiguousarray(model.nb_ptc, np.float32), model.nb_pc
        self._moves, self._first_move = np.asarray(model.tk_nextmove), np.asarray(model.tk_row, np.int32) << 8
        self._feature_of_state = np.asarray(model.tk_output, np.int32)
        # A language with two scripts is two classes.
        self._languages = np.equal.outer(np.array(model.nb_classes), np.array(codes)).astype(np.float32)

    def probabilities(self, texts: Sequence[str]) -> Floats:
        """Return how likely each of one or more texts is to be in each language, shape (texts, codes)."""
        return np.concatenate(in_blocks(lambda block: self._classify(texts[block]), len(texts), _TEXTS_AT_ONCE))

    def _classify(self, texts: Sequence[str]) -> Floats:
        from scipy import sparse  # not at the top: the web process starts without SciPy
        from scipy.special import softmax

        normal = (unicodedata.normalize("NFC", text.lower() if text.isupper() else text) for text in texts)
        encoded = [text.encode(errors="surrogatepass") for text in normal]
        lengths = np.fromiter(map(len, encoded), np.int32, len(encoded))
        features = self._features(np.frombuffer(b"".join(encoded), np.uint8), lengths)
        rows, is_found = np.repeat(np.arange(len(texts), dtype=np.int32), lengths), features >= 0
        places = rows[is_found], features[is_found]
        counts = sparse.csr_array((np.ones(is_found.sum(), np.float32), places), (len(texts), len(self._weights)))
        scores = counts.log1p() @ self._weights + self._priors * (np.diff(counts.indptr) > 0)[:, None]
        return softmax(scores / np.sqrt(lengths.clip(1), dtype=np.float32)[:, None], axis=1) @ self._languages

    def _features(self, stream: Ints, lengths: Ints) -> Ints:
        """Return the feature that ends at each byte of the texts, which lie end to end, or -1 for none."""
        longest_first = np.argsort(-lengths)
        starts, states = (lengths.cumsum() - lengths)[longest_first], np.zeros(len(lengths), np.int32)
        unfinished = len(lengths) - np.bincount(lengths).cumsum()
        visited = np.empty(len(stream), np.int32)
        for step, count in enumerate(unfinished[:-1].tolist()):
            places = starts[:count] + step
            visited[places] = states = self._moves[self._first_move[states[:count]] + stream[places]]
        return self._feature_of_state[visited]
