"""Format a comparison for the command line, as text or JSON."""

from typing import Any

from pipeline.query.changes import sentences
from pipeline.query.changes.comparison import Comparison
from pipeline.query.changes.evidence import evidence_for
from pipeline.query.changes.pairs import pair_changes
from pipeline.query.changes.topics import findings, topic_changes


def report_as_json(comparison: Comparison) -> dict[str, Any]:
    topics = [
        {
            "topic": change.topic.id,
            "label": change.topic.name,
            "kind": change.kind,
            "before": change.before,
            "after": change.after,
            "share_before": round(change.share_before, 5),
            "share_after": round(change.share_after, 5),
        }
        for change in topic_changes(comparison)
    ]
    pairs = [
        {
            "topics": [topic.id for topic in change.topics],
            "labels": [topic.name for topic in change.topics],
            "kind": change.kind,
            "words": change.words,
        }
        for change in pair_changes(comparison)
    ]
    return {"topics": topics, "pairs": pairs, "too_few": comparison.has_too_few, "notes": comparison.notes}


def report_as_text(comparison: Comparison) -> str:
    changes = topic_changes(comparison)
    paragraphs = [[sentences.summary(comparison, changes), *comparison.notes]]
    for change in findings(changes):
        evidence = evidence_for(comparison, change)
        words = [f"{label}: {', '.join(said)}" for label, said in sentences.word_lines(comparison, change, evidence)]
        examples = [f"Example: {sentences.example(document)} [{document.id}]" for document in evidence.examples]
        lines = [sentences.topic_sentence(comparison, change), *words, *examples]
        heading = f"{sentences.verdict(comparison, change)}: {change.topic.name}"
        paragraphs.append([heading, *(f"  {line}" for line in lines)])
    paragraphs += [[sentences.pair_sentence(comparison, change)] for change in pair_changes(comparison)]
    return "\n\n".join(map("\n".join, paragraphs))
