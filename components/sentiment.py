"""Show sentiment in the user's words: as a label, and as a bar of shares."""

from dash import html

from components.controls import aria, data
from pipeline.core.arrays import Ints
from pipeline.query.sentiment import LABELS, SENTIMENTS, sentiment_class


def sentiment_name(sentiment: float | None) -> str:
    """Return a sentiment's key in `LABELS`, or an empty string if there is none."""
    return "" if sentiment is None else SENTIMENTS[int(sentiment_class(sentiment))]


def sentiment_label(sentiment: float | None) -> html.Span | None:
    name = sentiment_name(sentiment)
    return html.Span(LABELS[name], className="sentiment", **data(sentiment=name)) if name else None


def sentiment_bar(counts: Ints) -> html.Span | None:
    """Draw the shares of unhappy, neutral and happy documents, which `counts` has in that order."""
    if not counts.any():
        return None
    unhappy, neutral, happy = counts / counts.sum()
    described = f"{unhappy:.0%} unhappy, {neutral:.0%} neutral, {happy:.0%} happy"
    shares = {"--unhappy": f"{unhappy:.1%}", "--happy": f"{happy:.1%}"}
    return html.Span(className="sentiment-bar", style=shares, role="img", title=described, **aria(label=described))
