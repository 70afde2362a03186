"""Report the drivers as JSON or as text."""

from typing import Any

from pipeline.drivers import sentences
from pipeline.drivers.advice import what_to_fix_first
from pipeline.drivers.heat_map import HeatMap
from pipeline.drivers.impact import Driver, Drivers, Tone
from pipeline.drivers.regression import Estimate
from pipeline.drivers.waterfall import ScoreChange


def drivers_as_json(found: Drivers, compared: ScoreChange | None = None) -> dict[str, Any]:
    topics = list(map(_topic, found.topics))
    report = {
        "score": found.score and found.score.column,
        "is_nps": bool(found.score and found.score.is_nps),
        "overall": found.overall,
        "documents": found.documents,
        "rated": found.rated,
        "notes": found.notes,
        "fix_first": [fix.topic.id for fix in what_to_fix_first(found)],
        "topics": topics,
    }
    if not compared:
        return report
    change = compared.waterfall
    contributions = {step.topic.id: step.contribution.points for step in change.steps}
    sides = zip(("from", "to"), compared.sides, (change.before, change.after), change.rated, strict=True)
    return report | {
        "topics": [topic | {"contribution": contributions.get(topic["topic"], 0.0)} for topic in topics],
        **{key: {"name": name, "overall": level, "rated": rated} for key, name, level, rated in sides},
        "change": change.change,
        "other": change.other,
    }


def drivers_as_text(found: Drivers, by_group: HeatMap | None, compared: ScoreChange | None = None) -> str:
    lines = _change_lines(compared) if compared else _impact_lines(found, by_group)
    return "\n".join([*lines, "", *found.notes]).strip()


def _topic(driver: Driver) -> dict[str, Any]:
    def tone(own: Tone) -> dict[str, Any]:
        return {"documents": own.documents, **_impact(own.impact), "effect": own.effect and own.effect.points}

    named = {"topic": driver.topic.id, "label": driver.topic.name, "documents": driver.documents}
    tones = {"complaints": tone(driver.complaints), "praise": tone(driver.praise)}
    return named | _impact(driver.impact) | {"is_clear": driver.is_clear} | tones


def _impact(estimate: Estimate | None) -> dict[str, Any]:
    return {"impact": estimate and estimate.points, "interval": estimate and [estimate.low, estimate.high]}


def _impact_lines(found: Drivers, by_group: HeatMap | None) -> list[str]:
    lines = [sentences.standing(found), ""]
    columns = {"Documents": [f"{driver.documents:,}" for driver in found.topics]}
    if found.has_sentiment:
        columns["Unhappy"] = [f"{driver.complaints.documents:,}" for driver in found.topics]
    if impacts := [driver.impact for driver in found.topics if driver.impact]:
        columns["Impact"] = [found.format(each.points) for each in impacts]
        columns["95% interval"] = [sentences.interval(each, found.format) for each in impacts]
        for heading, at in {"Complaints": 0, "Praise": -1}.items() if found.has_sentiment else ():
            parts = (driver.tones[at].impact for driver in found.topics)
            columns[heading] = [found.format(each.points) for each in parts if each]
    advice = [
        f"{rank}. {fix.topic.name}: {sentences.advice(found, fix, by_group)}"
        for rank, fix in enumerate(what_to_fix_first(found), 1)
    ]
    lines += _table(columns, [driver.topic.name for driver in found.topics])
    return [*lines, "", "What to fix first", *(advice or [sentences.why_nothing_to_fix(found)])]


def _change_lines(compared: ScoreChange) -> list[str]:
    change, score = compared.waterfall, compared.waterfall.score
    points = [*(step.contribution.points for step in change.steps), change.other, change.change]
    columns = {
        "Points": list(map(score.format_change, points)),
        "95% interval": [
            *(sentences.interval(step.contribution, score.format_change) for step in change.steps),
            "",
            "",
        ],
        "Why": [*map(sentences.step_reason, change.steps), "", ""],
    }
    names = [*(step.topic.name for step in change.steps), sentences.OTHER, "In all"]
    told = f"{sentences.change_sentence(compared)} {sentences.unexplained(compared)}".strip()
    return [told, "", *_table(columns, names)]


def _table(columns: dict[str, list[str]], topics: list[str]) -> list[str]:
    """Align the columns to the right. The topics come last, since their letters may be of any width."""
    padded = [
        [cell.rjust(max(map(len, [heading, *cells]))) for cell in (heading, *cells)]
        for heading, cells in columns.items()
    ]
    return ["  ".join(row) for row in zip(*padded, ["Topic", *topics], strict=True)]
