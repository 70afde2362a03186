"""Find the columns that hold what people wrote, by what each column is: its name, its repeats and its fill."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from pipeline.core.errors import UserError
from pipeline.read.markup import plain_text
from pipeline.read.profiles import Profile, names, words_of
from pipeline.read.table import LIST_SEPARATOR

_FEEDBACK_NAMES = names(
    "review comment comments feedback verbatim remark remarks opinion kommentar kommentare anmerkungen rezension "
    "commentaire commentaires avis comentario comentarios reseña commento commenti recensione opmerking opmerkingen "
    "kommentti palaute komentarz yorum отзыв комментарий 评论 コメント"
)
_ANSWER_NAMES = names("answer response antwort réponse respuesta risposta resposta antwoord reactie ответ")
TEXT_NAMES = (
    _FEEDBACK_NAMES
    | _ANSWER_NAMES
    | names(
        "text body content abstract description message tweet narrative details complaint article post notes "
        "story transcript summary selftext inhalt beschreibung nachricht "
        "texte contenu texto contenido mensaje descripcion "
        "descrição testo descrizione tekst omschrijving текст 内容 正文 本文"
    )
)
# Columns that are wordy without being about the subject.
NOT_TEXT_NAMES = names(
    "author authors affiliation affiliations reference references address addresses url urls link links funding "
    "inventors applicants owners editors sponsors agent path citations copyright source email"
)
_REPLY_NAMES = names(
    "reply replies resolution solution workaround internal developer owner management manager merchant seller host "
    "vendor admin moderator rép lösung"
)
_REPLIERS = names(
    "company business brand store shop hotel restaurant support staff agent our official work close unternehmen "
    "unternehmens händler entreprise établissement empresa azienda bedrijf"
)
# How a company writes to a customer
_COURTESY = re.compile(
    r"thanks?(?: you)?(?: so much| very much)? for (?:your|taking|sharing|reaching|contacting|letting|choosing|staying)"
    r"|we(?:['’]re| are) (?:\w+ )?(?:sorry|glad|delighted)|sorry to (?:hear|read)|we apologi[sz]e|dank für ihre?"
    r"|tut uns (?:\w+ )?leid|merci (?:pour|de) votre|sommes désolés|gracias por (?:su|tu)s? |lamentamos|ci dispiace",
    re.IGNORECASE,
)
_FROM_NAMES = _REPLIERS | _REPLY_NAMES
_TICKET_NAMES = names("status state priority assignee")
_SIDE_NAMES = names("summary notes details")  # these may be the text, or only stand beside it
_REPLIES = _ANSWER_NAMES | names("notes note comment comments message")
_CONTEXT_NAMES = names(
    "product item listing app course job category user profile channel company business brand hotel movie book "
    "produkt produit producto"
)
_DESCRIBING = names("description details summary about features overview info bio beschreibung descripcion")
_ATTACHED_NAMES = names("attachment attachments preview quoted retweeted parent blocks translated translation")
# What a ticket or a review is called when the table also has what was said about it.
_OPENING_NAMES = names("description review complaint question inquiry enquiry request beschreibung descripcion")
_QUESTION_NAMES = names(
    "pros cons pro con likes dislikes like dislike liked disliked positive negative positives negatives good bad best "
    "worst strengths weaknesses advantages disadvantages improve improvement improvements suggestion suggestions "
    "advice why reason promoter promoters passive passives detractor detractors what how tell describe explain "
    "vorteile nachteile contra gut schlecht verbesserungsvorschläge warum avantages inconvénients pourquoi ventajas "
    "desventajas contras pregi difetti pluspunten minpunten плюсы минусы достоинства недостатки"
)
_LABEL_NAMES = names("name title subject headline location city tags keywords")
_NUMBERED_QUESTION = re.compile(
    r"(?:q|question|frage|pregunta)?[ _]?\d+[a-z]?[.):_ ]|(?:q|question|answer)[ _]?\d+[a-z]?$", re.I
)
_LOG_ENTRY = re.compile(r"\W?\d{1,4}[-/. ]\w{1,3}[-/. ]\d{1,4}[ T,]+\d\d?:\d\d[^;\n]{0,16}(?:;| - |\] )")

SENTENCE_NAME = 4  # words; a name this long is a prompt
FEWEST_WORDS = 2.5  # in the mean answer to an open question
LEAST_ORIGINALITY = 0.3  # of an open question's answers, against the most original text in the table
CLOSE = 0.6  # of the best column's score
CATEGORY_VARIETY, _FEWEST_TO_JUDGE = 0.25, 10  # distinct values for each value given, and values
_COPY_ROWS, _COPY_OVERLAP = 50, 0.7


@dataclass(frozen=True)
class TextGuess:
    columns: tuple[str, ...]
    passed_over: dict[str, str] = field(default_factory=dict)
    """The columns that one could take for the text, each with the reason that it is not."""
    warnings: tuple[str, ...] = ()


def guess_text(columns: Sequence[Profile], title: str | None) -> TextGuess:
    """Choose the text among `columns`. A survey's open questions are all chosen, and make one document."""
    worded = [column for column in columns if column.words]
    doubts = {column: doubt for column in worded if (doubt := _doubt(column, columns))}
    poor = {column for column in worded if column in doubts or (_is_category(column) and not _is_own_text(column))}
    sure = [column for column in worded if column not in poor and _is_surely_text(column)]
    scores = {column: _score(column) * (0.01 if column in poor else _weight(column, sure)) for column in worded}
    best = max(scores, key=scores.__getitem__, default=None)
    is_poor = best is None or best in doubts or _is_category(best)
    empty = [column.name for column in columns if not column.filled and _is_own_text(column)]
    if empty and (is_poor or (best and best.words < 5 and not _is_named(best))):
        problem = f"The column “{empty[0]}” should hold the text, but it is empty."
        if not title:
            raise UserError(f"{problem} Check the export, or choose another column as the text.")
        return TextGuess((title,), warnings=(f"{problem} The titles are mapped in its place.",))
    if best is None:
        return TextGuess((title,) if title else ())
    if title and (is_poor or best.words < 4) and best.naming(TEXT_NAMES) < 2 and not is_question(best.name):
        return TextGuess((title,))

    chosen = _with_other_answers(best, [column for column in worded if column not in doubts])
    passed_over = {
        column.name: doubts.get(column, "came close")
        for column in worded
        if column not in chosen and not column.is_named(NOT_TEXT_NAMES)
        if (scores[column] >= CLOSE * scores[best] or (column in doubts and column.words > best.words))
    }
    few = f"“{best.name}” has only {len(set(best.sample))} different values. Is it the column with the text?"
    warnings = (few,) if _is_category(best) and not best.is_named(TEXT_NAMES) else ()
    return TextGuess(tuple(column.name for column in chosen), passed_over, warnings)


def is_question(name: str) -> bool:
    """Tell whether a column's name asks something: "Why?", "Tell us what went well.", "Q7", "cons"."""
    words = words_of(name)
    is_prompt = len(words) >= SENTENCE_NAME and " " in name and not name.lower().startswith("custom field")
    has_subject = not _FEEDBACK_NAMES.isdisjoint(words) and not TEXT_NAMES.issuperset(words) and "review" not in words
    is_marked = not set(name).isdisjoint("?？؟") or _NUMBERED_QUESTION.match(name) is not None
    return is_marked or is_prompt or has_subject or not _QUESTION_NAMES.isdisjoint(words)


def _score(column: Profile) -> float:
    is_plainly_named = bool(column.name_words) and TEXT_NAMES.issuperset(column.name_words)
    named = 2 if is_plainly_named else max(column.naming(TEXT_NAMES), is_question(column.name))
    originality = max(column.originality, named / 20)
    return float((1 + 1.25 * named) * min(column.words, 200) ** 0.7 * column.filled**0.7 * originality**0.7)


def _is_named(column: Profile) -> bool:
    return column.is_named(TEXT_NAMES) or is_question(column.name)


def _is_surely_text(column: Profile) -> bool:
    return column.is_named(TEXT_NAMES - _SIDE_NAMES) and column.words >= 4


def _weight(column: Profile, sure: Sequence[Profile]) -> float:
    """Keep length alone from lifting a column such as "Outcome" above a well-filled one that is called "Complaint"."""
    return 0.1 if not _is_named(column) and any(other.filled > column.filled / 2 for other in sure) else 1


def _is_own_text(column: Profile) -> bool:
    """Tell whether a column is named for what the author wrote."""
    words = [word for word in column.name_words if word not in ("customer", "user", "guest", "your", "full")]
    return (bool(words) and TEXT_NAMES.issuperset(words)) or column.name.endswith("?")


def _is_category(column: Profile) -> bool:
    """Tell whether cells are picked from a list, one or several at a time."""
    items = [item.strip() for cell in column.sample for item in re.split("[;,|]", cell)]
    if len(items) < _FEWEST_TO_JUDGE:
        return column.words < 1.5 and not column.is_named(TEXT_NAMES)
    return len(set(items)) < CATEGORY_VARIETY * len(items)


def _doubt(column: Profile, columns: Sequence[Profile]) -> str | None:
    """Return why a column with words is not the text, if there is a reason."""
    if column.share(_LOG_ENTRY.match) > 0.5:
        return "is a log of comments"
    if column.share(_is_list) > 0.5:
        return "is a list"
    others = [other for other in columns if other is not column]
    if column.share(_COURTESY.search) > 0.5 and any(other.words >= 4 and _is_named(other) for other in others):
        return "looks like a reply"
    if _is_prompt(column):
        return None
    if _is_reply(column, others):
        return "looks like a reply"
    if column.is_named(NOT_TEXT_NAMES | _ATTACHED_NAMES) or "bio" in column.name_words:
        return "is not the author's own text"
    is_about_context = column.is_named(_CONTEXT_NAMES) and not column.is_named(_FEEDBACK_NAMES)
    if is_about_context and column.is_named(_DESCRIBING):
        return "describes something else"
    rivals = filter(_is_named, others)
    is_outdone = any(other.words >= FEWEST_WORDS and column.originality < other.originality / 2 for other in rivals)
    return "repeats from row to row" if is_outdone and not is_question(column.name) else None


def _is_list(cell: str) -> bool:
    return plain_text(cell).count(LIST_SEPARATOR[0]) > len(cell) / 60


def _is_prompt(column: Profile) -> bool:
    """Tell whether the name is a sentence, in which "manager" or "product" says nothing of who wrote the answer."""
    words = column.name_words
    if (
        "?" not in column.name
        and not (_ANSWER_NAMES | {"reply"}).isdisjoint(words[:2])
        and column.is_named(_FROM_NAMES)
    ):
        return False  # "Response from the owner"
    is_about_contact = len(words) <= 5 and column.is_named(names("address email"))
    return not is_about_contact and ("?" in column.name or (len(words) > SENTENCE_NAME and " " in column.name))


def _is_reply(column: Profile, others: Sequence[Profile]) -> bool:
    if column.is_named(_REPLY_NAMES) and not column.is_named(_QUESTION_NAMES | names("feedback review")):
        return True
    if column.is_named(_REPLIERS) and column.is_named(_ANSWER_NAMES | names("notes message")):
        return True
    # A bare "Response" is the text of a survey, but beside a review it is the reply to that.
    openings = [other for other in others if other.words >= FEWEST_WORDS and not _is_category(other)]
    if column.is_named(_ANSWER_NAMES) and not _NUMBERED_QUESTION.match(column.name):
        asking = (other for other in openings if not other.is_named(_ANSWER_NAMES))
        return any(other.is_named(_OPENING_NAMES) or _is_own_text(other) for other in asking)
    is_numbered = any(other.name_words == column.name_words for other in others)
    is_ticket = any(other.is_named(_TICKET_NAMES) for other in others)
    is_thread = column.is_named(_REPLIES) and (
        is_numbered or is_ticket or column.is_named(names("comments notes last"))
    )
    return is_thread and any(other.name_words == ["description"] for other in openings)


def _with_other_answers(best: Profile, columns: Sequence[Profile]) -> list[Profile]:
    """Return `best` and the answers to the other open questions, in the order of the table."""
    is_survey = is_question(best.name) or best.is_named(_FEEDBACK_NAMES) or not best.is_named(TEXT_NAMES)

    def is_answer(column: Profile) -> bool:
        if column.words < FEWEST_WORDS or column.originality < LEAST_ORIGINALITY * best.originality:
            return False
        if _is_category(column) or (column.is_named(_LABEL_NAMES) and column.words < 5):
            return False
        if is_question(column.name):
            return is_survey or column.name.endswith("?") or column.is_named(names("pros cons what why"))
        if column.is_named(_FEEDBACK_NAMES) and is_question(best.name):
            return True
        is_unnamed = not any(each.is_named(TEXT_NAMES | _LABEL_NAMES) for each in (best, column))
        return column.words >= 4 and (is_unnamed or _are_branches(best, column))

    chosen = [best]
    for column in columns:
        if column is not best and is_answer(column) and not any(_is_copy(column, other) for other in chosen):
            chosen.append(column)
    return [column for column in columns if column in chosen]


def _are_branches(one: Profile, other: Profile) -> bool:
    """Tell whether no row fills both columns, as when a score decides which question is asked."""
    return not any(map(all, zip(one.cells, other.cells, strict=True)))


def _is_copy(one: Profile, other: Profile) -> bool:
    """Tell whether two columns hold the same words row by row, as a text and its cleaned or shortened copy do."""
    if is_question(one.name) and is_question(other.name):
        return False
    pairs = [pair for pair in zip(one.cells, other.cells, strict=True) if all(pair)][:_COPY_ROWS]
    words = [[set(re.findall(r"\w+", cell.lower())) for cell in pair] for pair in pairs]
    return sum(len(a & b) for a, b in words) > _COPY_OVERLAP * sum(min(len(a), len(b)) for a, b in words)
