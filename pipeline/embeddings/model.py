"""Run a sentence model with ONNX Runtime."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.errors import UserError
from pipeline.core.parallel import in_order
from pipeline.embeddings.model_files import model_files
from pipeline.embeddings.tokenizer import load_tokenizer

CHUNK_TOKENS = 192  # sentence models are trained on little more
MOST_CHUNKS = 4  # a longer text is sampled evenly, from its start to its end
BATCH_TOKENS = 384  # a larger batch leaves the processor's cache, and is slower
_TOKENIZED_AT_ONCE = 256

OnStep: TypeAlias = Callable[[float], None]


def ignore_step(_done: float) -> None:
    pass


class SentenceModel:
    def __init__(self, name: str) -> None:
        """`name` is a model on huggingface.co, or a folder with the same files."""
        import onnxruntime

        files = model_files(name)
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1  # a batch on each core is faster than all cores on each batch
        try:
            self._session = onnxruntime.InferenceSession(str(files.graph), options, ["CPUExecutionProvider"])
            self._tokenizer = load_tokenizer(files.tokenizer)
        except Exception as error:  # the libraries raise bare Exceptions
            raise UserError(f"The files of the model “{name}” cannot be loaded: {error}") from None

    @functools.cached_property
    def dimensions(self) -> int:
        return self._sum_states([np.zeros(1, np.int32)]).shape[1]

    def embed(self, texts: Sequence[str], on_step: OnStep = ignore_step) -> Floats:
        """Return a unit vector for each text, shape (texts, dimensions). A repeated text is read once."""
        distinct, rows = distinct_texts(texts)
        return self.embed_tokens(self.tokenize(distinct), on_step)[rows]

    def tokenize(self, texts: Sequence[str]) -> list[Ints]:
        """Return the tokens that the model reads of each text: all of them, or even stretches of a long one."""
        tokens: list[Ints] = []
        for start in range(0, len(texts), _TOKENIZED_AT_ONCE):
            # Half of a surrogate pair, as is left of a truncated emoji, would stop the tokenizer.
            block = [text.encode(errors="ignore").decode() for text in texts[start : start + _TOKENIZED_AT_ONCE]]
            tokens += [_within_limit(np.array(ids, np.int32)) for ids in self._tokenizer.token_ids(block)]
        return tokens

    def embed_tokens(self, texts: Sequence[Ints], on_step: OnStep = ignore_step) -> Floats:
        """Return the mean state of each text's tokens as a unit vector, shape (texts, dimensions)."""
        batches = _batches(texts)
        sums = np.zeros((len(texts), self.dimensions), np.float32)
        results = in_order(lambda batch: self._sum_states([chunk for _, chunk in batch]), batches)
        for done, (batch, result) in enumerate(zip(batches, results, strict=True), 1):
            np.add.at(sums, [row for row, _ in batch], result)
            on_step(done / len(batches))
        return unit_rows(sums)

    def _sum_states(self, chunks: list[Ints]) -> Floats:
        opening, closing = self._tokenizer.opening, self._tokenizer.closing
        ids = np.array([[*opening, *chunk.tolist(), *closing] or [0] for chunk in chunks], np.int64)
        given = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
        states = self._session.run(None, {wanted.name: given[wanted.name] for wanted in self._session.get_inputs()})[0]
        return states if states.ndim == 2 else states.sum(axis=1)


@functools.lru_cache(maxsize=1)
def sentence_model(name: str) -> SentenceModel:
    """Return the model, which stays loaded until another is asked for."""
    return SentenceModel(name)


def distinct_texts(texts: Sequence[str]) -> tuple[list[str], Ints]:
    """Return the distinct texts in sorted order, and the place among them of each of `texts`."""
    places = {text: place for place, text in enumerate(sorted(set(texts)))}
    return list(places), np.array([places[text] for text in texts], np.intp)


def unit_rows(vectors: Floats) -> Floats:
    """Scale each row to length 1, in place."""
    vectors /= np.sqrt(np.einsum("rd,rd->r", vectors, vectors)).clip(1e-12)[:, None]
    return vectors


def _within_limit(tokens: Ints) -> Ints:
    if len(tokens) <= MOST_CHUNKS * CHUNK_TOKENS:
        return tokens
    length = math.ceil(len(tokens) / math.ceil(len(tokens) / CHUNK_TOKENS))
    starts = np.linspace(0, len(tokens) - length, MOST_CHUNKS).astype(int)
    return np.concatenate([tokens[start : start + length] for start in starts])


def _batches(texts: Sequence[Ints]) -> list[list[tuple[int, Ints]]]:
    """Cut the texts into (row, chunk) pairs, and batch those of one length, so that none needs padding."""
    by_length = defaultdict(list)
    for row, tokens in enumerate(texts):
        for chunk in np.array_split(tokens, max(1, math.ceil(len(tokens) / CHUNK_TOKENS))):
            by_length[len(chunk)].append((row, chunk))
    batches = []
    for length, chunks in sorted(by_length.items()):
        size = BATCH_TOKENS // (length + 2)
        batches += [chunks[start : start + size] for start in range(0, len(chunks), size)]
    return batches
