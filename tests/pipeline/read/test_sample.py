from datetime import timedelta
from statistics import mean

import pytest

from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from pipeline.read.sample import story
from pipeline.read.sample.reviews import sample_corpus, sample_reviews
from pipeline.read.sample.workbook import sample_workbook
from pipeline.read.scores import guess_score


@pytest.fixture(scope="module")
def reviews():
    return sample_reviews()


def share(word, reviews):
    return mean(word in each.review.lower() for each in reviews)


def test_the_reviews_are_varied_and_the_same_every_time(reviews):
    assert sample_reviews() == reviews
    assert len({each.review for each in reviews}) > 0.85 * len(reviews)
    assert not [each.review for each in reviews if set(each.review) & set("{|}") or "  " in each.review]


def test_one_version_of_the_app_hurts_the_rating_until_it_is_replaced(reviews):
    during = [each for each in reviews if story.OUTAGE_START <= each.date < story.OUTAGE_END]
    broken = [each for each in during if each.app_version == story.BROKEN_VERSION]
    website = [each for each in during if each.channel == "Website"]
    later = [each for each in reviews if timedelta(10) < each.date - story.OUTAGE_END < timedelta(60)]
    assert share("checkout", broken) > 0.7 > 0.2 > share("checkout", later)
    worst, *spared = (mean(each.rating for each in group) for group in (broken, website, later))
    assert worst < 2.4
    assert min(spared) > worst + 1


def test_prices_grow_and_meal_kits_are_new(reviews):
    assert share("price", reviews[-1000:]) > 1.5 * share("price", reviews[:1000])
    assert share(" kit", [each for each in reviews if each.date < story.MEAL_KITS_LAUNCH]) == 0
    assert share(" kit", reviews[-500:]) > 0.15


def test_the_spreadsheet_imports_as_the_sample_with_no_options(tmp_path):
    (tmp_path / "sample.xlsx").write_bytes(sample_workbook())
    imported, sample = read_corpus([tmp_path / "sample.xlsx"], ReadOptions()), sample_corpus()
    assert (imported.ids, imported.texts, imported.fields) == (sample.ids, sample.texts, sample.fields)
    assert (imported.dates == sample.dates).all()
    assert (guess_score(imported.fields), imported.warnings) == ("rating", [])
