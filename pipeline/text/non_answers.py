"""Recognise what stands in the place of an answer: "n/a", "[deleted]", or the filler that a form puts in."""

import re

# What people type into a box that they may not leave empty.
_TYPED = (
    r"n\W?a|nil|null|nan|none|nope|no|nothing(?: (?:else|to (?:add|say|report)|really|at all|in particular))?|"
    r"not applicable|(?:i )?don['’]?t know|idk|see above|same as above|kein kommentar|keine angaben?|k\.a|nichts|"
    r"sin comentarios?|nada|ningun[oa]|ras|rien(?: à signaler)?|aucun commentaire|nessun commento|niente|n\.?v\.?t|"
    r"geen (?:commentaar|opmerkingen)|sem comentários?|特になし|なし|无|없음"
)
_MISSING = (
    r"(?:there (?:is|are) )?no (?:further |other |additional |written )?(?:comments?|answer|response|remarks?|feedback|"
    r"opinion|idea|abstract|description|text|content|review(?: text)?|positives?|negatives?|pros|cons|suggestions?)"
    r"(?: (?:was )?(?:available|provided|given|entered|left|submitted))?(?: for this \w+| by (?:the )?\w+)?|"
    r"not (?:answered|provided|specified|given)|(?:question |respondent )?skipped(?: this question)?|unanswered|"
    r"left blank|(?:the|this) (?:user|guest|customer|reviewer|respondent) (?:did not|didn['’]t) "
    r"(?:leave|write|provide|add) (?:an?|any) \w+(?:,? and has left just a rating)?|rating only|"
    r"(?:please )?(?:type|enter|write|add) (?:your )?(?:answer|comments?|text|feedback|message|response) here|"
    r"click (?:or tap )?here to enter text"
)
# What a forum or a chat leaves where a message was.
_REMOVED = (
    r"[\[<(] ?(?:deleted|removed|redacted|empty|blank|hidden|gelöscht|entfernt|supprimé|eliminado|borrado|rimosso|"
    r"verwijderd|удалено)(?: (?:by|in|due) [\w ]{1,40})? ?[\]>)]|"
    r"(?:this )?(?:message|comment|post|review|tweet) (?:was |has been |is )?(?:deleted|removed|unavailable)"
    r"(?: by [\w ]{1,30})?|you deleted this message|(?:media|image|video|audio|sticker|gif|document) omitted|"
    r"diese nachricht wurde gelöscht|ce message a été supprimé|se eliminó este mensaje"
)
NON_ANSWER = rf"(?i:[^\w\n]{{0,4}}(?:{_TYPED}|{_MISSING}|{_REMOVED})[^\w\n]{{0,4}})"
_NON_ANSWERS = re.compile(rf"\s*{NON_ANSWER}(?:\n+{NON_ANSWER})*\W*")
_LONGEST = 300  # characters, enough for several questions that are all left unanswered


def is_non_answer(text: str) -> bool:
    return len(text) <= _LONGEST and _NON_ANSWERS.fullmatch(text) is not None
