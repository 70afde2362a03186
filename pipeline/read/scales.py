"""Read ratings that are written as text: "10 - Extremely likely", "4.0 out of 5 stars", "4/5", "★★★★☆", "Agree"."""

import re
from collections.abc import Collection

from pipeline.core.spelling import fold

_VALUE = r"(?P<value>-?(?!0\d)\d{1,3}(?:[.,]\d\d?)?)"
_STARS = r"(?:stars?|sterne?n?|etoiles?|estrellas?|estrelas?|stell[ae]|ster(?:ren)?|bubbles?|[★⭐星]\ufe0f?)"
_OUT_OF = re.compile(
    rf"(?:[^\W\d]+:? ){{0,2}}{_VALUE} ?(?:{_STARS} )?(?:/|out of|of|von|sur|de|su|van|av|af|z|из) ?"
    rf"(?P<top>5|6|7|10|20|100)(?:[.,]0)?(?: {_STARS})?"
)
_COUNTED = re.compile(rf"(?:rated |5つ星のうち)?{_VALUE}(?:[ -]?{_STARS}(?: rating)?)?")
_LABELLED = [
    re.compile(rf"{_VALUE}(?: ?[-–—:=.)] ?| ?\(| |\n)(?P<label>[^\W\d]\D{{1,40}})"),
    re.compile(rf"(?P<label>[^\W\d]\D{{1,40}}?)(?: [-–—=] |: |\n| ?\(){_VALUE}\)?"),
]
_DRAWN = re.compile(r"(?:[★⭐]\ufe0f? ?){1,10}[☆ ]*")
_MOST_STEPS = 11  # of a scale with labels, from 0 to 10

# Each line is a scale from 1 upwards. Wordings of one step are parted by a slash.
_WORDED = """
very dissatisfied/very unsatisfied/extremely dissatisfied/highly dissatisfied/completely dissatisfied, \
dissatisfied/unsatisfied/somewhat dissatisfied/fairly dissatisfied/slightly dissatisfied, \
neutral/neither satisfied nor dissatisfied/neither, satisfied/somewhat satisfied/fairly satisfied/slightly satisfied, \
very satisfied/extremely satisfied/highly satisfied/completely satisfied
not at all satisfied, slightly satisfied/not so satisfied/not very satisfied, moderately satisfied/somewhat satisfied, \
very satisfied, extremely satisfied/completely satisfied
very dissatisfied/extremely dissatisfied, dissatisfied/moderately dissatisfied, \
somewhat dissatisfied/slightly dissatisfied, neutral/neither satisfied nor dissatisfied, \
somewhat satisfied/slightly satisfied, satisfied/moderately satisfied, very satisfied/extremely satisfied
strongly disagree, disagree/somewhat disagree/tend to disagree, neutral/neither agree nor disagree/undecided, \
agree/somewhat agree/tend to agree, strongly agree
strongly disagree, disagree, somewhat disagree/slightly disagree, neutral/neither agree nor disagree, \
somewhat agree/slightly agree, agree, strongly agree
very unlikely/extremely unlikely/not at all likely, unlikely/somewhat unlikely, neutral/neither likely nor unlikely, \
likely/somewhat likely, very likely/extremely likely
not at all likely, not so likely/not very likely/slightly likely, somewhat likely/moderately likely, very likely, \
extremely likely
very difficult/extremely difficult, difficult/somewhat difficult, neutral/neither easy nor difficult, \
easy/somewhat easy, very easy/extremely easy
very unhappy, unhappy, neutral, happy, very happy
very poor/very bad/terrible/awful, poor/bad, average/fair/ok/okay/neutral/neither good nor poor, good, \
very good/excellent/great
terrible/very poor, poor, average, very good, excellent
poor, fair/average, good, very good, excellent
very poor/terrible, poor, fair/average, good, very good, excellent
one/one star, two/two stars, three/three stars, four/four stars, five/five stars
sehr unzufrieden, unzufrieden/eher unzufrieden, neutral/teils teils/weder noch, zufrieden/eher zufrieden, sehr zufrieden
sehr schlecht, schlecht, mittel/mittelmäßig/neutral, gut, sehr gut
très insatisfait/pas du tout satisfait, insatisfait/plutôt insatisfait/peu satisfait, \
neutre/ni satisfait ni insatisfait, satisfait/plutôt satisfait, très satisfait
très mauvais, mauvais, moyen, bon/bien, très bon/très bien/excellent
muy insatisfecho, insatisfecho, neutral/ni satisfecho ni insatisfecho, satisfecho, muy satisfecho
muy malo, malo, regular, bueno, muy bueno/excelente
muito insatisfeito, insatisfeito, neutro/indiferente, satisfeito, muito satisfeito
molto insoddisfatto, insoddisfatto, neutro/neutrale, soddisfatto, molto soddisfatto
zeer ontevreden, ontevreden, neutraal, tevreden, zeer tevreden
"""
_SCALES = [
    {fold(wording): number for number, step in enumerate(line.split(", "), 1) for wording in step.split("/")}
    for line in _WORDED.strip().splitlines()
]
_NO_OPINION = re.compile(
    r"(?:i )?don'?t know|not sure|unsure|no opinion|not applicable|prefer not to \w+|unoffered|offered"
)
_VERDICT = re.compile(rf"{_STARS}$|satisf|zufrieden|soddisf|tevreden")
_MOST_VALUES, _LONGEST = 120, 60


def scale_values(cells: Collection[str]) -> dict[str, float] | None:
    """Return the rating that each of some distinct cells stands for, or None if they are not all on one scale.

    A cell that gives no opinion is left out.
    """
    if len(cells) > _MOST_VALUES or any(len(cell) > _LONGEST for cell in cells):
        return None
    spelled = {cell: text for cell in cells if not _NO_OPINION.fullmatch(text := fold(cell.replace("_", " ")))}
    texts = set(spelled.values())
    values = texts and (_counted(texts) or _labelled(texts) or _worded(texts))
    return {cell: values[text] for cell, text in spelled.items()} if values else None


def are_verdicts(cells: Collection[str]) -> bool:
    """Tell whether the cells themselves show that they rate something, by naming stars or satisfaction."""
    return scale_values(cells) is not None and any(_VERDICT.search(fold(cell)) for cell in cells)


def _counted(texts: set[str]) -> dict[str, float] | None:
    """Read stars, and marks out of one top mark. "3/5" beside "3/6" is a date."""
    values, tops = {}, set()
    for text in texts:
        if _DRAWN.fullmatch(text):
            values[text] = float(len(re.findall("[★⭐]", text)))
        elif found := _OUT_OF.fullmatch(text):
            values[text] = _value(found)
            tops.add(int(found["top"]))
        elif found := _COUNTED.fullmatch(text):
            values[text] = _value(found)
        else:
            return None
    return values if len(tops) <= 1 and max(values.values()) <= max(tops, default=10) else None


def _labelled(texts: set[str]) -> dict[str, float] | None:
    """Read numbers of which some have a label. "2 days" and "3 days" have a unit, and "2 Mill Lane" is an address."""
    values, labels = {}, []
    for text in texts:
        found = next(filter(None, (pattern.fullmatch(text) for pattern in (*_LABELLED, _COUNTED))), None)
        if not found:
            return None
        values[text] = _value(found)
        labels += [(label, values[text])] if (label := found.groupdict().get("label")) else []
    is_one_to_one = len(labels) == len(dict(labels)) == len({value for _, value in labels})
    return values if is_one_to_one and len(texts) > 1 and max(map(abs, values.values())) < _MOST_STEPS else None


def _worded(texts: set[str]) -> dict[str, float] | None:
    """Use the first scale that has every wording, each on a step of its own."""
    for scale in _SCALES:
        if scale.keys() >= texts and 1 < len(texts) == len({scale[text] for text in texts}):
            return {text: scale[text] for text in texts}
    return None


def _value(found: re.Match[str]) -> float:
    return float(found["value"].replace(",", "."))
