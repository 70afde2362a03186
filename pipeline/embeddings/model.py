"""Sentence vectors from an ONNX model. This needs the `meaning` extra."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.core.errors import UserError
from pipeline.core.parallel import CORES

CHUNK_TOKENS = 192  # sentence models are trained on little more
MOST_CHUNKS = 4  # a longer text is sampled evenly, from its start to its end
BATCH_TOKENS = 2048
TEXTS_AT_ONCE = 512
# The 8-bit file is four times as fast, where a model has one.
_MODEL_FILES = ("onnx/model_quantized.onnx", "onnx/model.onnx", "model.onnx")


class SentenceModel:
    def __init__(self, name: str) -> None:
        """`name` is a model on huggingface.co, or a folder with the same files."""
        try:
            import onnxruntime
            from tokenizers import Tokenizer
        except ImportError:
            raise UserError(
                'Similarity by meaning needs an extra. In Textonic’s folder: pip install ".[meaning]"'
            ) from None
        tokenizer_file, model_file = _fetch(name, ["tokenizer.json"]), _fetch(name, _MODEL_FILES)
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = CORES
        try:
            self.session = onnxruntime.InferenceSession(model_file, options, ["CPUExecutionProvider"])
            self.tokenizer = Tokenizer.from_file(tokenizer_file)
        except Exception as error:  # both libraries raise bare Exceptions
            raise UserError(f"The files of the model “{name}” cannot be loaded: {error}") from None
        self.tokenizer.no_padding()
        self.tokenizer.no_truncation()
        # What the model expects before and after a text, such as [CLS] and [SEP].
        marks = self.tokenizer.encode("").ids
        self.opening, self.closing = marks[:1], marks[1:]

    def embed(self, texts: Sequence[str], on_step: Callable[[float], None] = lambda _: None) -> Floats:
        """One unit vector a text: the mean over the tokens of its chunks."""
        blocks = []
        for start in range(0, len(texts), TEXTS_AT_ONCE):
            on_step(start / len(texts))
            blocks.append(self._embed(texts[start : start + TEXTS_AT_ONCE]))
        sums = np.concatenate(blocks)
        return sums / np.linalg.norm(sums, axis=1, keepdims=True).clip(1e-12)

    def _embed(self, texts: Sequence[str]) -> Floats:
        encoded = self.tokenizer.encode_batch_fast(list(texts), add_special_tokens=False)
        chunks = [
            (row, self.opening + chunk + self.closing)
            for row, text in enumerate(encoded)
            for chunk in chunks_of(text.ids)
        ]
        chunks.sort(key=lambda chunk: -len(chunk[1]))  # so that a batch needs little padding
        sums: dict[int, Any] = {}
        while chunks:
            size = max(1, BATCH_TOKENS // len(chunks[0][1]))
            batch, chunks = chunks[:size], chunks[size:]
            for (row, _), total in zip(batch, self._token_sums([ids for _, ids in batch]), strict=True):
                sums[row] = sums.get(row, 0) + total
        return np.array([sums[row] for row in range(len(texts))], np.float32)

    def _token_sums(self, batch: list[list[int]]) -> Floats:
        mask = np.arange(len(batch[0])) < np.array([len(ids) for ids in batch])[:, None]
        ids = np.zeros(mask.shape, np.int64)
        ids[mask] = np.concatenate(batch)
        given = {"input_ids": ids, "attention_mask": mask.astype(np.int64), "token_type_ids": np.zeros_like(ids)}
        states = self.session.run(None, {wanted.name: given[wanted.name] for wanted in self.session.get_inputs()})[0]
        return states if states.ndim == 2 else (states * mask[..., None]).sum(axis=1)


@functools.lru_cache(maxsize=1)
def sentence_model(name: str) -> SentenceModel:
    return SentenceModel(name)


def chunks_of(ids: list[int]) -> list[list[int]]:
    count = max(1, -(-len(ids) // CHUNK_TOKENS))
    length = -(-len(ids) // count)
    return [
        ids[start : start + length] for start in np.linspace(0, len(ids) - length, min(count, MOST_CHUNKS)).astype(int)
    ]


def _fetch(name: str, files: Sequence[str]) -> str:
    """The first of `files` that the model has. A model that was downloaded once needs no network."""
    if Path(name).is_dir():
        if found := next((Path(name, file) for file in files if Path(name, file).is_file()), None):
            return str(found)
        raise UserError(f"The model folder {name} has no {files[-1]}.")
    from huggingface_hub import hf_hub_download

    for from_cache in (True, False):
        for file in files:
            try:
                return str(hf_hub_download(name, file, local_files_only=from_cache))
            except Exception:  # not there, not cached, or no network: the next is tried
                continue
    raise UserError(
        f"The model “{name}” could not be downloaded from huggingface.co, or has no {files[-1]}. "
        "On a closed network, give a folder with its files instead."
    )
