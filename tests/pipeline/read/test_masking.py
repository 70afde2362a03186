import json
from collections import Counter

import pytest
from stdnum import luhn

from pipeline.read import masking
from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from pipeline.read.personal_text import mask_text
from pipeline.read.table import Columns
from pipeline.text.prose import split_prose
from tests.pipeline.read.test_tables import delimited

# The numbers are those that regulators and banks set aside for examples and tests.
PERSONAL = {
    "Write to first.o'last+shop@mail.example.co.uk.": "Write to [email].",
    "<müller@example.org>, 'a@example.com' or b[at]example.com": "<[email]>, '[email]' or [email]",
    "请联系 a@example.com谢谢": "请联系 [email]谢谢",
    "I am on +44 (0)20 7946 0958 until 17:30": "I am on [phone] until 17:30",
    "+12025550143, 0044 20 7946 0958": "[phone], [phone]",
    "It is (202) 555-0143, or 202.555.0187.": "It is [phone], or [phone].",
    "020 7946 0958 / 0161 496 0123": "[phone] / [phone]",
    "On 12/03/2024 020 7946 0958 9am": "On 12/03/2024 [phone] 9am",
    "Merci, 01 99 00 12 34 ou 06.39.98.12.34 (tél 01 99 00 56 78)": "Merci, [phone] ou [phone] (tél [phone])",
    "Unter 030/23125123 bitte": "Unter [phone] bitte",
    "Please call me back on 07700900123": "Please call me back on [phone]",
    "About order 4471902, phone 2025550143": "About order 4471902, phone [phone]",
    "Paid with 4111 1111 1111 1111 12/27": "Paid with [card] 12/27",
    "5555-5555-5555-4444 and 378282246310005.": "[card] and [card].",
    "For order 12 my card no. 4242424242424242": "For order 12 my card no. [card]",
    "Refund to DE89 3704 0044 0532 0130 00 as soon as you can": "Refund to [IBAN] as soon as you can",
    "account gb82west12345698765432, NL91ABNA0417164300": "account [IBAN], [IBAN]",
}
HARMLESS = [
    "Order 4111111111111111 and order number: 0161 496 0123 never came",
    "Order 112-2025550-1430000, ticket #2025550143, INV-0207946095, 2025550143",
    "I called on 2024-03-05 14:30:00, 05.03.2024, 3/5/24 and 20240305",
    "I called in 2019-2023",
    "They called to ask for €1 250 000, then $12345678.90, then 1.234.567,89 EUR",
    "Rates of 0.1150-0.1210 and 424.20/424.90, up +12.5034",
    "4111 1111 1111 1112 and DE89 3704 0044 0532 0130 01 fail their checks",
    "Parcel 9400 4111 1111 1111 1111 22 to NJ 07030-5774 from 192.168.100.200",
    "@support see logo@2x.png, version 10.0.19041.1234 and ISBN 978-0-306-40615-7",
]


@pytest.mark.parametrize("text", PERSONAL)
def test_personal_data_is_masked(text):
    assert mask_text(text, Counter()) == PERSONAL[text]


@pytest.mark.parametrize("text", HARMLESS)
def test_orders_dates_and_prices_are_left_alone(text):
    assert mask_text(text, Counter()) == text


BASKETS = [f"4{number:015}" for number in range(10)]
TICKETS = delimited(
    [
        ["Exported by desk@example.com"],
        ["id", "subject", "body", "date", "basket", "Mobile number", "cc boss@example.com"],
        *(
            [
                f"user{number}@example.com",
                f"Refund {number} for user{number}@example.com",
                f"<p>Parcel {number} was late. Write to me&#64;example.com or +44&nbsp;20&nbsp;7946&nbsp;0958</p>",
                "2024-03-05",
                basket,
                "7700900123",
                "none",
            ]
            for number, basket in enumerate(BASKETS)
        ),
    ]
)


def test_personal_data_is_counted_but_kept_unless_asked(read, monkeypatch):
    corpus = read(TICKETS)
    assert corpus.personal_data.describe() == "Found personal data: 30 e-mail addresses and 20 phone numbers."
    assert "me@example.com" in corpus.texts[0]
    monkeypatch.setattr(masking, "SAMPLE_ROWS", 5)
    assert "at least 15 e-mail addresses" in read(TICKETS).personal_data.describe()


def test_every_column_is_masked(read):
    corpus = read(TICKETS, mask=True, columns=Columns(id="id"))
    assert "example.com" not in repr(corpus)
    assert corpus.texts[0] == "Parcel 0 was late. Write to [email] or [phone]"
    assert set(corpus.fields["Mobile number"]) == {"[phone]"}
    assert "Names and postal addresses are not masked" in corpus.personal_data.describe()


def test_a_column_of_codes_is_not_masked_for_one_that_passes_by_chance(read):
    assert sum(map(luhn.is_valid, BASKETS)) == 1
    assert read(TICKETS, mask=True).fields["basket"] == BASKETS


def test_an_addition_is_masked_and_its_masked_ids_replace_nothing(read, tmp_path):
    first = read(TICKETS, mask=True, columns=Columns(id="id"))
    (tmp_path / "more.csv").write_text(TICKETS.replace("late", "lost"), encoding="utf-8", newline="")
    added = read_corpus([tmp_path / "more.csv"], ReadOptions(), first.read_with)
    assert "example.com" not in repr(added)
    assert len({*first.ids, *added.ids}) == 20


def test_marks_do_not_shape_the_map():
    assert "phone" not in split_prose("The parcel is late, so try [phone]")[0]


def test_rich_text_is_masked_as_it_reads(read):
    cell = json.dumps({"ops": [{"insert": "Please write to\nme@example.com soon\n"}]})
    assert read(delimited([["text"], [cell], [cell]]), mask=True).texts[0] == "Please write to\n[email] soon"
