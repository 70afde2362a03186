"""Make a plain 16:9 PowerPoint deck. Its charts are PowerPoint's own, so they can be edited. Boxes are in inches."""

import io
import math
import re
from collections.abc import Sequence
from typing import IO, Any, Literal, TypeAlias

from PIL import Image
from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_TICK_LABEL_POSITION, XL_TICK_MARK
from pptx.enum.dml import MSO_LINE
from pptx.enum.text import PP_ALIGN
from pptx.util import Inches, Pt

Box: TypeAlias = tuple[float, float, float, float]
Series: TypeAlias = tuple[str, Sequence[float], str]
"""Name, values and colour. With no colour, it is not drawn."""
ChartKind: TypeAlias = Literal["bars", "overlaid bars", "stacked bars", "columns", "lines"]

WIDTH, HEIGHT, MARGIN, BODY_TOP = 13.333, 7.5, 0.6, 1.55
DEPTH = HEIGHT - BODY_TOP - 0.6
BODY = (MARGIN, BODY_TOP, WIDTH - 2 * MARGIN, DEPTH)
LEFT, RIGHT = (MARGIN, BODY_TOP, 7.4, DEPTH), (8.3, BODY_TOP + 0.3, WIDTH - 8.3 - MARGIN, DEPTH - 0.3)
NARROW_LEFT, WIDE_RIGHT = (MARGIN, BODY_TOP, 5.9, DEPTH), (6.8, BODY_TOP, WIDTH - 6.8 - MARGIN, DEPTH)
INK, QUIET, PAPER, RULE = "#1b2a30", "#586970", "#ffffff", "#e0e6e8"
TEAL, GREY, RED, GREEN = "#0f6e78", "#aab7bd", "#c01f42", "#63a532"
_KINDS = {
    "bars": XL_CHART_TYPE.BAR_CLUSTERED,
    "overlaid bars": XL_CHART_TYPE.BAR_CLUSTERED,
    "stacked bars": XL_CHART_TYPE.BAR_STACKED,
    "columns": XL_CHART_TYPE.COLUMN_CLUSTERED,
    "lines": XL_CHART_TYPE.LINE,
}
_NAME_WIDTH, _ROW_HEIGHT = 3.2, 0.38  # in a table
_ROOMY_COLUMNS = 8  # with more, a heading of the usual size breaks inside a word
NEARLY_ALL = 0.9  # above this share, PowerPoint would run the axis on to 120%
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

    def chart(
        self,
        categories: Sequence[str],
        series: Sequence[Series],
        box: Box,
        kind: ChartKind,
        numbers: str = "0.0%",
        scale: tuple[float, float] | None = None,
        title: str = "",
    ) -> None:
        """Add a chart. `numbers` is a spreadsheet's format, and `scale` the ends of the axis of values.

        Bars show their values, unless they are stacked. A single series needs no legend, and its name is the title.
        """
        data = CategoryChartData(number_format=numbers)
        data.categories = map(_not_a_formula, categories)
        for name, values, _ in series:
            data.add_series(_not_a_formula(name), [None if math.isnan(value) else float(value) for value in values])
        chart = self._shapes.add_chart(_KINDS[kind], *map(Inches, box), data).chart
        chart.font.size, chart.font.color.rgb = Pt(12), _rgb(INK)
        _label(chart, series[0][0] if len(series) == 1 else title, len(series) > 1 and kind != "stacked bars")
        _style_axes(chart, numbers, is_horizontal=kind.endswith("bars"))
        if "%" in numbers and any(value > NEARLY_ALL for _, values, _ in series for value in values):
            chart.value_axis.maximum_scale = 1 if kind in ("columns", "lines") else None
        if scale:
            chart.value_axis.minimum_scale, chart.value_axis.maximum_scale = scale
        [plot] = chart.plots
        plot.vary_by_categories = False
        if kind != "lines":
            plot.gap_width, plot.overlap = 50, 0 if kind == "bars" else 100
        if kind in ("bars", "overlaid bars"):
            plot.has_data_labels = True
        for drawn, (*_, colour) in zip(plot.series, series, strict=True):
            if kind == "lines":
                drawn.smooth, drawn.format.line.width, drawn.format.line.color.rgb = False, Pt(2), _rgb(colour)
                drawn.format.line.dash_style = MSO_LINE.DASH if drawn.index else MSO_LINE.SOLID
            else:
                drawn.invert_if_negative = False
                _paint(drawn.format.fill, colour)

    def table(self, headings: Sequence[str], rows: Sequence[tuple[str, Sequence[tuple[str, str]]]], box: Box) -> None:
        """Add a table. Each row has a name, and then a text and a colour under each heading."""
        lines = [[("", PAPER), *((heading, PAPER) for heading in headings)]]
        lines += [[(name, PAPER), *cells] for name, cells in rows]
        place = map(Inches, (*box[:3], _ROW_HEIGHT * len(lines)))
        table = self._shapes.add_table(len(lines), len(lines[0]), *place).table
        for at, column in enumerate(table.columns):
            column.width = Inches((box[2] - _NAME_WIDTH) / len(headings) if at else _NAME_WIDTH)
        for line, cells in enumerate(lines):
            for at, (text, colour) in enumerate(cells):
                paragraph = table.cell(line, at).text_frame.paragraphs[0]
                _write(paragraph, text, 12 if line or len(headings) <= _ROOMY_COLUMNS else 10, bold=not line)
                table.cell(line, at).margin_left = table.cell(line, at).margin_right = Inches(0.02)
                paragraph.alignment = PP_ALIGN.CENTER if at else PP_ALIGN.LEFT
                _paint(table.cell(line, at).fill, colour)

    def save(self, output: IO[bytes]) -> None:
        self._deck.save(output)


def _label(chart: Any, title: str, has_legend: bool) -> None:
    chart.has_title, chart.has_legend = bool(title), has_legend
    if title:
        _write(chart.chart_title.text_frame.paragraphs[0], title, 12)
        chart.chart_title.text_frame.paragraphs[0].alignment = PP_ALIGN.CENTER
    if has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False


def _style_axes(chart: Any, numbers: str, is_horizontal: bool) -> None:
    names, values = chart.category_axis, chart.value_axis
    names.reverse_order, names.tick_label_position = is_horizontal, XL_TICK_LABEL_POSITION.LOW
    names.major_tick_mark = values.major_tick_mark = XL_TICK_MARK.NONE
    names.format.line.color.rgb = _rgb(GREY)
    values.visible = values.has_major_gridlines = not is_horizontal
    values.tick_labels.number_format = numbers
    values.format.line.fill.background()
    if not is_horizontal:
        values.major_gridlines.format.line.color.rgb = _rgb(RULE)


def _paint(fill: Any, colour: str) -> None:
    if colour:
        fill.solid()
        fill.fore_color.rgb = _rgb(colour)
    else:
        fill.background()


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
