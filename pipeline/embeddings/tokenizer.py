"""Cut texts into the subword tokens that a sentence model reads."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from pipeline.embeddings.model_files import SENTENCEPIECE


class Tokenizer(Protocol):
    opening: list[int]
    """What the model expects before a text, such as [CLS]."""
    closing: list[int]

    def token_ids(self, texts: Sequence[str]) -> list[list[int]]:
        """Return each text's tokens, without the opening and the closing."""


def load_tokenizer(file: Path) -> Tokenizer:
    return _SentencePiece(file) if file.name == SENTENCEPIECE else _HuggingFace(file)


class _HuggingFace:
    def __init__(self, file: Path) -> None:
        import tokenizers

        self._tokenizer = tokenizers.Tokenizer.from_file(str(file))
        self._tokenizer.no_padding()
        self._tokenizer.no_truncation()
        marks: list[int] = self._tokenizer.encode("").ids
        self.opening, self.closing = marks[:1], marks[1:]

    def token_ids(self, texts: Sequence[str]) -> list[list[int]]:
        return [text.ids for text in self._tokenizer.encode_batch_fast(list(texts), add_special_tokens=False)]


class _SentencePiece:
    """XLM-RoBERTa's tokenizer. The model numbers the pieces one higher than the file does, and has its own marks."""

    _START, _END, _UNKNOWN = 0, 2, 3

    def __init__(self, file: Path) -> None:
        import sentencepiece

        self._pieces = sentencepiece.SentencePieceProcessor(model_proto=file.read_bytes())
        self.opening, self.closing = [self._START], [self._END]

    def token_ids(self, texts: Sequence[str]) -> list[list[int]]:
        encoded = self._pieces.encode(list(texts), num_threads=1)
        return [[piece + 1 if piece else self._UNKNOWN for piece in pieces] for pieces in encoded]
