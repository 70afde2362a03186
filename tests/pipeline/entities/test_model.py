"""These need the `names` extra, and download the default model (430 MB) on their first run."""

import pytest

from pipeline.core.errors import UserError
from pipeline.core.options import NAMES_MODEL
from pipeline.entities.model import recognised, recogniser

pytest.importorskip("transformers")

SENTENCE = "Maria Lindqvist left Siemens and flew to Japan."
NAMES = ["person:Maria Lindqvist", "organisation:Siemens", "place:Japan"]


@pytest.mark.parametrize("opening", ["", "The committee met and read the minutes. " * 150], ids=["short", "long"])
def test_names_are_found_to_the_end_of_a_text(opening):
    mentions = recognised(recogniser(NAMES_MODEL), [" ", opening + SENTENCE], [0, 1], lambda _: None)
    assert [(each.key, each.rows) for each in mentions] == [(name, [1]) for name in NAMES]


def test_a_folder_without_a_model_is_named(tmp_path):
    with pytest.raises(UserError, match=f"{tmp_path.name}” cannot be loaded"):
        recogniser(str(tmp_path))
