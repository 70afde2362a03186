"""Make a plain 16:9 PowerPoint deck. Its charts are PowerPoint's own, so they can be edited. Boxes are in inches."""

import io
import math
import re
from collections.abc import Sequence
from typing import IO, Any, TypeAlias

from PIL import Image
from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION
from pptx.enum.text import PP_ALIGN
from pptx.util import Inches, Pt

Box: TypeAlias = tuple[float, float, float, float]
Series: TypeAlias = tuple[str, Sequence[float], str]
"""Name, shares and colour."""

WIDTH, HEIGHT, MARGIN, BODY_TOP = 13.333, 7.5, 0.6, 1.55
INK, QUIET = "#1b2a30", "#586970"
_TITLE_ONLY = 5
_CONTROL = re.compile(r"[\x00-\x1f\ufffe\uffff]")


class Deck:
    def __init__(self, title: str) -> None:
        self._deck = Presentation()
        self._deck.slide_width, self._deck.slide_height = Inches(WIDTH), Inches(HEIGHT)
        properties = self._deck.core_properties
        properties.title, properties.last_modified_by, properties.comments = _plain(title)[:255], "Textonic", ""
        self._shapes: Any = None

    def slide(self, title: str, subtitle: str) -> None:
        self._shapes = self._deck.slides.add_slide(self._deck.slide_layouts[_TITLE_ONLY]).shapes
        heading = self._shapes.title
        heading.left, heading.top, heading.width, heading.height = map(Inches, (MARGIN, 0.3, WIDTH - 2 * MARGIN, 0.65))
        _write(heading.text_frame.paragraphs[0], title, 26 if len(title) < 55 else 18, bold=True)
        self.text([("", subtitle)], (MARGIN, 0.88, WIDTH - 2 * MARGIN, 0.6), QUIET)

    def text(self, paragraphs: Sequence[tuple[str, str]], box: Box, colour: str = INK) -> None:
        """Add a text box. Each paragraph is a bold lead, which may be empty, and the rest."""
        frame = self._shapes.add_textbox(*map(Inches, box)).text_frame
        frame.word_wrap = True
        for index, (lead, rest) in enumerate(paragraphs):
            paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
            paragraph.space_after = Pt(10)
            _write(paragraph, lead and f"{lead}: ", 14, colour, bold=True)
            _write(paragraph, rest, 14, colour)

    def footnote(self, text: str) -> None:
        frame = self._shapes.add_textbox(*map(Inches, (MARGIN, HEIGHT - 0.6, WIDTH - 2 * MARGIN, 0.5))).text_frame
        frame.word_wrap = True
        _write(frame.paragraphs[0], text, 10, QUIET)

    def picture(self, png: bytes, box: Box) -> None:
        """Add a picture, centred and as large as fits the box."""
        left, top, width, height = box
        across, down = Image.open(io.BytesIO(png)).size
        scale = min(width / across, height / down)
        place = (left + (width - across * scale) / 2, top, across * scale, down * scale)
        self._shapes.add_picture(io.BytesIO(png), *map(Inches, place))

    def chart(self, categories: Sequence[str], series: Sequence[Series], box: Box, *, horizontal: bool) -> None:
        """Add a bar chart of shares. Horizontal bars are labelled with their values."""
        data = CategoryChartData(number_format="0.0%")
        data.categories = map(_not_a_formula, categories)
        for name, shares, _ in series:
            data.add_series(_not_a_formula(name), [None if math.isnan(share) else float(share) for share in shares])
        kind = XL_CHART_TYPE.BAR_CLUSTERED if horizontal else XL_CHART_TYPE.COLUMN_CLUSTERED
        chart = self._shapes.add_chart(kind, *map(Inches, box), data).chart
        chart.font.size, chart.font.color.rgb = Pt(12), _rgb(INK)
        chart.has_title, chart.has_legend = False, True
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
        chart.category_axis.reverse_order, chart.value_axis.visible = horizontal, not horizontal
        chart.value_axis.tick_labels.number_format = "0.0%"
        chart.value_axis.has_major_gridlines = False
        [plot] = chart.plots
        plot.gap_width, plot.vary_by_categories, plot.has_data_labels = 50, False, horizontal
        for drawn, (*_, colour) in zip(plot.series, series, strict=True):
            drawn.format.fill.solid()
            drawn.format.fill.fore_color.rgb = _rgb(colour)

    def save(self, output: IO[bytes]) -> None:
        self._deck.save(output)


def _write(paragraph: Any, text: str, size: int, colour: str = INK, *, bold: bool = False) -> None:
    paragraph.alignment = PP_ALIGN.LEFT
    run = paragraph.add_run()
    run.text = _plain(text)
    run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, _rgb(colour)


def _rgb(colour: str) -> RGBColor:
    return RGBColor(*bytes.fromhex(colour[1:]))


def _plain(text: str) -> str:
    return _CONTROL.sub(" ", text)


def _not_a_formula(text: str) -> str:
    """Prefix a zero-width space where the chart's workbook would take the text for a formula or a link."""
    return f"\u200b{_plain(text)}" if re.match(r"\W|\w+:", text) else _plain(text)
