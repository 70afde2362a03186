import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.text.prose import split_prose


@pytest.mark.parametrize(
    "aside",
    [
        "{code:java}int zebra = 1;{code}",
        "{noformat}zebra{noformat}",
        "```\nzebra\n```",
        "On Tuesday, Zebra wrote:\n> an old zebra",
        "-----Original Message-----\nFrom: zebra",
        "From: Zebra\nSent: Monday\nzebra",
        "-- \nZebra Ltd",
        "\tat org.zebra.Main.run(Main.java:4)",
        "[~zebra] !zebra.png|thumbnail! {color:zebra}",
    ],
)
def test_asides_are_set_apart(aside):
    prose, asides = split_prose(f"It is broken.\n{aside}")
    assert prose.replace(".", "").split() == ["It", "is", "broken"]
    assert "zebra" in asides.lower()


def test_a_text_that_is_all_quotation_keeps_it():
    assert split_prose("> only this") == ("> only this", "")


PIECES = ["word ", "\n", "\n\n", "> ", "{code}", "```", "\n-- \n", "[~x]", "](y)", "none"]


@given(st.lists(st.sampled_from(PIECES)))
def test_no_word_is_lost(pieces):
    text = "".join(pieces)
    assert " ".join(split_prose(text)).count("word") == text.count("word")
