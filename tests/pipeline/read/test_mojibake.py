import pytest

from pipeline.read.mojibake import repair_mojibake


@pytest.mark.parametrize("text", ["Très bon café", "Nice ride 😊👍", "It’s fine", "Хорошо", "बहुत अच्छा"])
def test_text_that_was_decoded_as_a_western_code_page_is_repaired(text):
    garbled = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in text.encode())
    assert repair_mojibake(garbled) == text


@pytest.mark.parametrize("text", ["Größe: äußerst klein", "São Paulo — ótimo!", "déjà…", "« Été »"])
def test_sound_text_is_left_alone(text):
    assert repair_mojibake(text) == text


def test_a_terminals_colour_codes_are_removed():
    assert repair_mojibake("\x1b[1;31mError\x1b[0m: disk [full]") == "Error: disk [full]"
