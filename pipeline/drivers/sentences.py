"""Put the drivers into plain words, the same on the page, on the command line and in a briefing."""

import math
from collections.abc import Callable

from pipeline.drivers.advice import Fix
from pipeline.drivers.heat_map import HeatMap, Measure
from pipeline.drivers.impact import Drivers
from pipeline.drivers.regression import Estimate
from pipeline.drivers.score import Score
from pipeline.drivers.waterfall import ScoreChange, Step, Waterfall
from pipeline.query.changes.sentences import percent

OTHER = "Not explained by topics"
"""The name of what no step of a waterfall accounts for."""


def the_score(score: Score) -> str:
    return score.label if score.is_nps else f"the {score.label}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def interval(estimate: Estimate, written: Callable[[float], str]) -> str:
    return f"{written(estimate.low)} to {written(estimate.high)}"


def advice(found: Drivers, fix: Fix, by_group: HeatMap | None) -> str:
    """Say how many complain of a topic, what that costs, and in which group. `by_group` is a heat map of complaints."""
    return " ".join(filter(None, [_reach(found, fix), _price(found, fix), _worst_group(fix, by_group)]))


def _reach(found: Drivers, fix: Fix) -> str:
    verb = "complain of" if found.has_sentiment else "mention"
    reach = f"{fix.complaints.documents:,} documents ({percent(fix.share)}) {verb} it"
    if not fix.lately:
        return f"{reach}."
    way = "and more" if fix.lately.share > fix.share else "but fewer"
    return f"{reach}, {way} lately: {percent(fix.lately.share)} in {fix.lately.periods}."


def _price(found: Drivers, fix: Fix) -> str:
    score, effect, cost = found.score, fix.complaints.effect, fix.cost
    if not score or not effect or not cost:
        return ""
    each, takes = score.format(-effect.points).removeprefix("+"), "now takes" if fix.lately else "takes"
    points, low, high = (found.format(-end).removeprefix("+") for end in (cost.points, cost.high, cost.low))
    return f"All else equal, they score {each} lower, which {takes} {points} ({low} to {high}) from {the_score(score)}."


def _worst_group(fix: Fix, by_group: HeatMap | None) -> str:
    if not by_group or not (cell := by_group.highest(fix.topic)):
        return ""
    group = f"{by_group.column} “{by_group.values[cell[1]].label}”"
    return f"It is worst for {group}, at {percent(by_group.cells[cell])} against {percent(by_group.others[cell])}."


def why_nothing_to_fix(found: Drivers) -> str:
    if not found.topics:
        return "These documents name no subject."
    if found.topics[0].impact:
        return "No topic clearly goes with a lower score."
    if found.has_sentiment:
        return "No topic has enough complaints to advise on."
    return "With no score or sentiment to go by, Textonic cannot tell what needs fixing."


def change_sentence(compared: ScoreChange) -> str:
    """Say how the score differs between the two sides."""
    change, sides = compared.waterfall, compared.sides
    score, name = change.score, capitalised(the_score(change.score))
    before, after = score.format(change.before), score.format(change.after)
    if before == after:
        return f"{name} is {before} in both {sides[0]} and {sides[1]}."
    if not compared.is_of_time:
        return f"{name} is {before} in {sides[0]}, and {after} in {sides[1]}."
    return f"{name} {'rose' if change.change > 0 else 'fell'} from {before} ({sides[0]}) to {after} ({sides[1]})."


def step_reason(step: Step) -> str:
    """Say what changed about a topic: its complaints, its praise, or else how often it comes up."""
    tones = {"Complaints": step.complaint_shares, "Praise": step.praise_shares}
    name = max(tones, key=lambda tone: abs(tones[tone][1] - tones[tone][0]))
    name, (before, after) = (name, tones[name]) if any(tones[name]) else ("Mentions", step.shares)
    return f"{name}: {percent(before)} → {percent(after)}"


def meaning_of_impact(score: Score) -> str:
    return f"Impact is what a topic adds to {the_score(score)} or takes from it, with other topics held equal."


def cell_figure(measure: Measure, value: float) -> str:
    """Write a value of the heat map."""
    if math.isnan(value):
        return "none"
    if measure == "sentiment":
        return f"{value:+z.2f}".replace("-", "−").replace("+0.00", "0.00")
    return "<1%" if 0 < value <= 0.005 else f"{value:.0%}"


def bars(change: Waterfall) -> list[tuple[str, float]]:
    """Name the main steps, the sum of any others, and what is left. Their points add up to the change."""
    named = [(step.topic.name, step.contribution.points) for step in change.main_steps]
    if rest := change.steps[len(named) :]:
        named.append((f"{len(rest)} other topics", sum(step.contribution.points for step in rest)))
    return [*named, (OTHER, change.other)]


def unexplained(compared: ScoreChange) -> str:
    """Say what it means if the topics account for less than half of a change. Otherwise say nothing."""
    change = compared.waterfall
    if change.other * change.change <= 0 or abs(change.other) <= abs(change.change) / 2 or not change.steps:
        return ""
    way = "higher" if change.other > 0 else "lower"
    points = change.score.format_change(abs(change.other)).removeprefix("+")
    return f"Most of the difference is not in the topics: documents that raise the same ones score {points} {way}."


def meaning_of_cells(measure: Measure) -> str:
    cell = (
        "the share of a group's documents that raise the topic"
        if measure == "share"
        else "how a group's documents feel about the topic, from −1 (unhappy) to +1 (happy)"
    )
    return f"A cell is {cell}. ▲ and ▼ mark a difference from the rest that is more than chance."


def standing(found: Drivers) -> str:
    """Say what the score is, or else how many documents there are."""
    if not found.score or found.overall is None:
        return "There is one document." if found.documents == 1 else f"There are {found.documents:,} documents."
    return (
        f"{capitalised(the_score(found.score))} is {found.score.format(found.overall)}, over {found.rated:,} documents."
    )
