import random
import zlib
from itertools import cycle, islice

import numpy as np
import pytest

from pipeline.naming.names import name_topics
from pipeline.text.language import Language

ENGLISH = Language()
FRAMES = [
    "The {} was fine on Monday", "We asked about the {} twice", "I have doubts about the {}", "Our {} was a surprise",
    "Nobody mentioned the {} to us", "My sister liked the {}", "The {} is what I remember", "They explained the {}",
    "What happened to the {}?", "I wrote to them about the {}", "The {} could be better", "He noticed the {} at once",
]  # fmt: skip


def about(*subjects: str) -> list[str]:
    """Every frame once for each subject, so that only the subjects tell topics apart."""
    return [frame.format(subject) for subject in subjects for frame in FRAMES]


def names_of(*topics: list[str], language: Language = ENGLISH, **options) -> list[str]:
    texts = [text for topic in topics for text in topic]
    paths = np.array([[number] for number, topic in enumerate(topics, 1) for _ in topic])
    names = name_topics(texts, paths, 0, language, **options)
    return [names[number] for number in range(1, len(topics) + 1)]


def embedder(*synonyms: str):
    """A model in which each word is a direction of its own, except that `synonyms` share one."""

    def direction(word: str) -> np.ndarray:
        return np.random.default_rng(zlib.crc32(b"" if word in synonyms else word.encode())).normal(size=256)

    def embed(texts):
        sums = np.array([sum(map(direction, text.lower().split() or ["."])) for text in texts])
        return sums / np.linalg.norm(sums, axis=1, keepdims=True)

    return embed


@pytest.mark.parametrize("mode", ["words", "model", "embeddings"])
def test_a_topic_is_named_for_its_whole_subject(mode):
    topics = about("waiting time"), about("invoice"), about("value for money"), about("garden hose pressure")
    embed = None if mode == "words" else embedder()
    embeddings = embed([text for topic in topics for text in topic]) if mode == "embeddings" else None
    names = names_of(*topics, embed=embed, embeddings=embeddings)
    assert names == ["Waiting time", "Invoice", "Value for money", "Garden hose pressure"]


def test_a_complaint_keeps_its_negation():
    endings = ["today", "since Friday", "at all", "on my tablet", "any more", "from home"]
    locked_out = [f"I {cannot} log in {ending}" for cannot in ("cant", "can't") for ending in endings]
    assert names_of(locked_out, about("invoice"))[0] == "Cannot log in"


def test_a_tone_that_only_some_share_is_left_out():
    assert names_of(about("friendly nurses", "rude nurses", "nurses"), about("invoice"))[0] == "Nurses"
    assert names_of(about("great pharmacy"), about("invoice"))[0] == "Pharmacy"


def test_praise_and_blame_of_one_quality_are_named_for_the_quality():
    assert names_of(about("tiny locker", "huge locker", "small locker"), about("locker key"))[0] == "Locker size"


def test_many_wordings_of_one_subject_get_its_heading():
    names = names_of(about("voucher", "coupon", "promo", "discount"), about("glitch", "error", "bug"), about("soup"))
    assert names == ["Discounts and offers", "Bugs and fixes", "Soup"]


def test_a_heading_goes_by_whole_words_and_phrases():
    topics = about("friend", "sister"), about("user friendly menu", "user friendly form"), about("soup")
    assert not any("friendliness" in name.lower() for name in names_of(*topics))


def test_a_parent_is_named_for_the_group_of_its_childrens_headings_and_a_lone_one_for_its_child():
    paths = np.repeat([[1, 3], [1, 4], [1, 5], [2, 6]], len(FRAMES), axis=0)
    names = name_topics(about("crash", "battery", "update", "soup"), paths, 1, ENGLISH)
    assert (names[1], names[2], names[6]) == ("Technical problems", "Soup", "Soup")


def test_a_common_misspelling_counts_as_its_word():
    assert names_of(about("warrenty"), about("warranty period", "warranty card"))[0].split()[0] == "Warranty"


def test_a_misspelling_that_most_people_make_is_still_no_name():
    spellings = about("accomodations", "accomodations", "accommodations")
    assert names_of(spellings, about("invoice"), about("parking"))[0] == "Accommodations"


def test_a_topic_of_several_languages_is_named_in_the_main_one():
    spanish = [f"La factura no llegó el día {day} como dijeron" for day in range(30)]
    assert names_of(spanish + about("invoice"), about("parking"), language=Language(("en", "es")))[0] == "Invoice"


def test_a_topic_with_two_subjects_is_named_for_both():
    name = names_of(about("soup", "bread"), about("invoice"), about("parking"))[0]
    assert name in ("Soup and bread", "Bread and soup")


def test_a_name_is_not_joined_to_its_own_initials():
    assert " and " not in names_of(about("garden hose pressure", "GHP valve"), about("invoice"), about("parking"))[0]


def test_the_model_keeps_synonyms_from_being_joined():
    topics = about("sofa", "couch"), about("invoice"), about("parking")
    assert " and " in names_of(*topics, embed=embedder())[0]
    assert names_of(*topics, embed=embedder("sofa", "couch"))[0] in ("Sofa", "Couch")


def test_the_commonest_spelling_and_its_capitals_are_kept():
    topics = about("receipt") + about("reciept")[:3], about("VPN access"), about("iPhone"), about("New York")
    assert names_of(*topics) == ["Receipt", "VPN access", "iPhone", "New York"]


def test_shouted_words_are_not_taken_for_acronyms():
    shouted = [text.upper() for text in about("bank rate")]
    assert names_of(shouted, about("VPN access"), about("invoice"))[:2] == ["Bank rate", "VPN access"]


def test_a_parent_is_named_for_what_its_children_share():
    subjects = ["delivery fee", "delivery driver", "delivery slot", "soup", "bread"]
    paths = np.repeat([[1, 3], [1, 4], [1, 5], [2, 6], [2, 7]], len(FRAMES), axis=0)
    names = name_topics(about(*subjects), paths, 1, ENGLISH)
    assert [names[topic].lower() for topic in range(3, 8)] == subjects
    assert names[1] == "Delivery"
    assert names[2] in ("Soup and bread", "Bread and soup")


def test_documents_are_named_by_their_subject_and_not_by_their_template():
    def papers(subject: str) -> list[str]:
        notice = "This report is the property of the Harbour Institute and may not be copied."
        return [
            f"Harbour Institute Report\n{text}. Sample {n} is {'long ' * n}. {notice}"
            for n, text in enumerate(about(subject), 20)
        ]

    assert names_of(papers("coastal erosion"), papers("fish migration")) == ["Coastal erosion", "Fish migration"]


def test_a_hill_of_three_subjects_is_named_for_all_three():
    def papers(*subjects):
        return [f"{text}\n{'And so on, as it was. ' * 10}" for text in about(*subjects)]

    name = names_of(papers("soup", "bread", "cheese"), papers("invoice"), papers("parking"))[0]
    assert sorted(name.lower().replace(" and ", ", ").split(", ")) == ["bread", "cheese", "soup"]


def test_the_title_of_a_thread_counts_once():
    titles = ["Purple wombat", "Re: Purple wombat", "RE: Re: Purple wombat", "Fwd: Purple wombat"]
    posts = [f"{title}\n{text}" for title, text in zip(titles, about("soup"), strict=False)]
    assert names_of(posts, about("invoice"))[0] == "Soup"


def test_known_names_are_kept_and_not_used_again():
    names = names_of(about("parking"), about("receipt"), known={1: "Receipts"})
    assert names[0] == "Receipts"
    assert names[1] == "Receipt in general"


def test_the_users_stop_words_are_in_no_name():
    assert names_of(about("Acme invoice"), about("parking"), stop_words=["acme"]) == ["Invoice", "Parking"]


def test_other_languages_are_named_in_their_own_words():
    def german(subject: str) -> list[str]:
        return [f"Das {subject} war {word}" for word in ("kalt", "teuer", "prima", "winzig", "sauber")]

    def spanish(subject: str) -> list[str]:
        return [f"El {subject} es {word}" for word in ("lento", "caro", "horrible", "correcto", "rápido")]

    def chinese(subject: str) -> list[str]:
        return [f"{subject}{words}" for words in ("很好", "太差了", "还可以", "不怎么样", "让人满意")]

    assert names_of(german("Frühstück"), german("Zimmer"), language=Language(("de",))) == ["Frühstück", "Zimmer"]
    assert names_of(spanish("servicio de limpieza"), spanish("ascensor"), language=Language(("es",))) == [
        "Servicio de limpieza",
        "Ascensor",
    ]
    assert names_of(chinese("早餐"), chinese("房间"), language=Language(("zh",))) == ["早餐", "房间"]


def test_a_topic_that_shares_only_a_foreign_language_says_so():
    nouns = ["cama", "puerta", "cuenta", "playa", "cena", "ducha"]
    spanish = [f"Pero la {noun} no es lo que nos dijeron cuando estábamos allí" for noun in nouns]
    assert names_of(spanish, about("invoice"))[0] == "Written in Spanish"


def test_the_order_of_rows_does_not_matter_and_the_model_reads_a_bounded_sample():
    subjects = islice(cycle(["soup", "bread", "invoice", "parking"]), 400)
    rows = [(f"{text} (visit {n})", 1 + n % 2) for n, subject in enumerate(subjects) for text in about(subject)]
    read = []

    def name(rows):
        def embed(texts):
            read.extend(texts)
            return embedder()(texts)

        return name_topics(
            [text for text, _ in rows], np.array([[topic] for _, topic in rows]), 0, ENGLISH, embed=embed
        )

    first = name(rows)
    assert len(read) < len(rows) / 8
    assert name(random.Random(0).sample(rows, len(rows))) == first


@pytest.mark.parametrize("embed", [None, embedder()])
@pytest.mark.parametrize(
    "text", ["", "👍👍", "the", "Late again", "早餐很好", "\n", "x" * 9000, "a-", "\ud83d", "12 34"]
)
def test_topics_of_the_same_odd_text_still_get_different_names(text, embed):
    names = names_of([text], [text] * 3, [text], embed=embed)
    assert len(set(names)) == 3
    assert all(name.strip() for name in names)


def test_texts_without_a_topic_get_no_name():
    assert name_topics([], np.zeros((0, 3), int), 1, ENGLISH) == {}
    assert name_topics(about("soup", "invoice"), np.repeat([[0], [4]], len(FRAMES), axis=0), 0, ENGLISH) == {
        4: "Invoice"
    }
