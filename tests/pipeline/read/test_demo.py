from pipeline.read.demo import demo_corpus, paragraphs

LONG = "We will build the roads and bridges that this country needs, " * 3


def test_stage_directions_and_other_speakers_are_stripped():
    speech = f"The President. {LONG}[Applause] now. [Laughter]\n\nAudience members. {LONG}\n\nThank you."
    assert list(paragraphs(speech)) == [f"{LONG}now."]


def test_the_demo_is_dated_paragraphs_with_president_and_party():
    corpus = demo_corpus()
    assert len(set(corpus.ids)) == len(corpus) > 15_000
    assert str(corpus.dates.min()).startswith("1790")
    assert "Abraham Lincoln" in corpus.fields["president"]
    assert "Whig" in corpus.fields["party"]
    assert not [text for text in corpus.texts if "[applause" in text.lower() or text.startswith("The President. ")]
