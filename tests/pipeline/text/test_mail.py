import pytest

from pipeline.text.non_answers import is_non_answer
from pipeline.text.prose import blank_asides, split_prose

MESSAGE = "The lid leaks."


@pytest.mark.parametrize(
    "rest",
    [
        "\n\nKind regards,\nZebra Stripe\nHead of Grazing and Water\nZebra Ltd.\n4 Zebra Road\nTel 555 0100",
        "\nThanks,\nZebra",
        "\n\nCheers, Zebra",
        "\n\nMit freundlichen Grüßen\n\nZebra Streifen\nEinkauf | Zebra GmbH",
        "\n\nCordialement,\nZebra\nService des achats",
        "\n\nZebra Stripe\nBuyer\nzebra@example.org",
        " Best regards, Zebra Stripe Buyer at Zebra",
        "\n\nThis zebra mail is confidential. If you are not the intended recipient, delete it.",
        "\n\nEnvoyé de mon Zebra",
        "\n\nDe : Zebra\nEnvoyé : lundi 25 mars 2024 14:30\nÀ : Desk\nObjet : Zebra\n\nan old zebra wrote this.",
        "\n\nLähettäjä: Zebra <zebra@example.org>\nLähetetty: maanantai\nAihe: Zebra\n\nan old zebra wrote this.",
        "\n\n差出人: Zebra\n送信日時: 2024年3月25日 14:30\n件名: Zebra\n\nan old zebra wrote this.",
        "\n\n-----Mensaje original-----\nan old zebra wrote this.",
        "\n\nEl lun, 25 mar 2024 a las 14:30, Zebra (<zebra@example.org>) escribió:\n\nan old zebra wrote this.",
        "\n\nOp 25-03-2024 om 14:30 schreef Zebra:\n> an old zebra",
        "\n\n2024. márc. 25. Zebra <zebra@example.org> ezt üzente:\nan old zebra wrote this.",
    ],
)
def test_only_the_message_shapes_the_map(rest):
    text = f"Dear Zebra team,\n\n{MESSAGE}{rest}"
    assert blank_asides(text).strip() == MESSAGE
    assert blank_asides(text).index(MESSAGE) == text.index(MESSAGE)
    assert split_prose(text)[1].lower().count("zebra") == text.lower().count("zebra")


@pytest.mark.parametrize(
    "text",
    [
        "My trip:\nFrom: Leeds\nTo: York\nClass: first\nThe seats were torn.",
        "New request\nName: Zebra\nEmail: zebra@example.org\nDate: 2024-03-25 14:30\nMessage: the lid leaks",
        "Please give my kind regards to the chef. Best soup in town.",
        "Two faults.\n\nLoose Lid\nLoud Boil",
        "On 25/03/2024 at 14:30 I saw this:\nthe lid leaks",
        "Hello kitty kettle leaks\nand it is loud",
    ],
)
def test_what_only_resembles_mail_is_kept(text):
    assert split_prose(text) == (text, "")


@pytest.mark.parametrize("more", ["P.S. Loud Too", "It also rattles when the water boils", "Still broken?"])
def test_what_follows_a_signature_is_kept(more):
    assert more in blank_asides(f"{MESSAGE}\nThanks,\nZebra\n\n{more}")


@pytest.mark.parametrize(
    "text",
    [
        "[deleted]",
        "[ Removed by moderator ]",
        "<Media omitted>",
        "This message was deleted",
        "No Negative",
        "(No comment provided)",
        "There are no comments available for this review",
        "Click or tap here to enter text.",
        "n/a\n\nNothing.",
    ],
)
def test_placeholders_are_no_answers(text):
    assert is_non_answer(text)
    assert blank_asides(f"{MESSAGE}\n\n{text}").strip() == MESSAGE


@pytest.mark.parametrize("text", ["Deleted", "No response from support", "My review was deleted", "Nothing works"])
def test_complaints_in_the_same_words_are_answers(text):
    assert not is_non_answer(text)
