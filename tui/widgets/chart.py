"""A report's chart, with its legend."""

from engine.evaluation.charts import draw, marker
from engine.evaluation.report import Chart
from tui.look import Look
from tui.widgets.line import Line


def chart_lines(chart: Chart, look: Look, width: int, height: int) -> list[Line]:
    legend = [Line(look, "panel")]
    for at, series in enumerate(chart.series):
        entry = Line(look, "panel").add(f"{marker(at)} {series.name}   ", look.group(at))
        if legend[-1].width and legend[-1].width + entry.width > width:
            legend.append(Line(look, "panel"))
        legend[-1].join(entry)
    legend = legend[: max(1, height // 2)]
    lines = []
    for strokes in draw(chart, width, height - len(legend), look.ascii_only):
        lines.append(Line(look, "panel"))
        for text, series_at in strokes:
            lines[-1].add(text, "muted" if series_at < 0 else look.group(series_at))
    return [*lines, *legend]
