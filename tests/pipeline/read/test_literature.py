import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.read.formats.literature import PUBMED_LINE, RIS_LINE, WEB_OF_SCIENCE_LINE, tagged_records

TITLE, ABSTRACT = "Tides of Föhr", "Water rises 5% and falls."
EXPORTS = {
    "RIS": f"Provider: A library\n\nTY  - JOUR\nT1  - {TITLE}\nAU  - A\nAU  - B\n"
    "N2  - Water rises 5%\nand falls.\nPY  - 2019///\nER  -\n",
    "PubMed": f"\nPMID- 1\nDP  - 2019 Spring\nTI  - {TITLE}\nAB  - Water rises 5%\n"
    "      and falls.\nAU  - A\nAU  - B\n",
    "Web of Science": f"FN Clarivate\nVR 1.0\nPT J\nAU A\n   B\nTI {TITLE}\n"
    "AB Water rises 5%\n   and falls.\nPY 2019\nER\n\nEF",
    "its table": f"PT\tAU\tTI\tAB\tPY\nJ\tA; B\t{TITLE}\t{ABSTRACT}\t2019\t\n",
    "BibTeX": '% note\n@article{k,\n author={A and B}, title={Tides of {F}{\\"o}hr}, year=2019,\n'
    f" abstract={{{ABSTRACT}}}, funding_text 1={{x}}, note={{a}}, note={{b}}}}",
    "RSS": f'<?xml version="1.0"?><rss version="2.0"><channel><item><title>{TITLE}</title><author>A; B</author>'
    f"<description>&lt;p&gt;{ABSTRACT}&lt;/p&gt;</description><pubDate>Tue, 01 Jan 2019 00:00:00 GMT</pubDate>"
    "</item></channel></rss>",
    "Atom": f'<feed xmlns="http://www.w3.org/2005/Atom"><entry><title>{TITLE}</title><author><name>A; B</name></author>'
    f"<summary>{ABSTRACT}</summary><updated>2019-01-01T00:00:00Z</updated></entry></feed>",
}


@pytest.mark.parametrize("kind", EXPORTS)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_each_format_by_content(read, kind, encoding, line_end):
    corpus = read(EXPORTS[kind].replace("\n", line_end).encode(encoding), "savedrecs.txt")
    assert (corpus.titles, corpus.texts, str(corpus.dates[0])) == ([TITLE], [ABSTRACT], "2019-01-01T00:00:00")
    assert ["A; B"] in corpus.fields.values()


def test_without_abstracts_the_titles_are_the_text(read):
    assert read(
        f"TY  - BOOK\nTI  - {TITLE}\nN1  - A long note that is not about anything at all\nER  -\n", "a.ris"
    ).texts == [TITLE]


def test_a_broken_bibtex_entry_is_named(read):
    corpus = read("@book{a, title={Open ended\n@book{b, title={Whole book}}", "a.bib")
    assert (corpus.titles, corpus.warnings) == (
        ["Whole book"],
        ["Skipped entries that are not valid BibTeX, on line 1."],
    )


def test_xml_entities_are_not_expanded(read, tmp_path):
    (tmp_path / "secret").write_text("SECRET")
    entities = (
        f'<!DOCTYPE rss [\n<!ENTITY inner "EXPANDED">\n<!ENTITY outer SYSTEM "{(tmp_path / "secret").as_uri()}">\n]>'
    )
    item = "<item><title>News</title><description>Before &inner; &outer; after</description></item>"
    [text] = read(
        f'<?xml version="1.0"?>\n{entities}\n<rss version="2.0"><channel>{item}</channel></rss>', "a.xml"
    ).texts
    assert text.startswith("Before")
    assert "EXPANDED" not in text
    assert "SECRET" not in text


VALUE = st.lists(st.sampled_from(["AB", "TY", "-", "ER", "tide", "é", "PT"]), min_size=1, max_size=20).map(" ".join)
RECORDS = st.lists(
    st.dictionaries(st.sampled_from(["TI", "AB", "KW"]), st.lists(VALUE, min_size=1, max_size=3)), max_size=4
)
DIALECTS = [(RIS_LINE, "TY", "{}  - "), (PUBMED_LINE, "PMID", "{:<4}- "), (WEB_OF_SCIENCE_LINE, "PT", "{} ")]


@given(RECORDS, st.sampled_from(DIALECTS))
def test_any_records_survive_tagging_and_wrapping(records, dialect):
    pattern, first, prefix = dialect
    records = [{first: ["x"]} | record for record in records]
    lines = [
        line
        for record in records
        for tag, values in record.items()
        for value in values
        for line in textwrap.wrap(value, 24, initial_indent=prefix.format(tag), subsequent_indent="      ")
    ]
    assert list(tagged_records(lines, pattern, first)) == records
