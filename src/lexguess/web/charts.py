"""The three small charts of a sitting: entries, precision and coverage, by words answered."""

from collections.abc import Sequence
from dataclasses import dataclass

from lexguess.operations.sitting_log import Standing

WIDTH, HEIGHT = 240, 48
_MARGIN = 4


@dataclass(frozen=True)
class Chart:
    """A figure as it is now, and its course as the points of SVG shapes."""

    title: str
    value: str
    remark: str
    line: Sequence[tuple[float, float]]
    band: Sequence[tuple[float, float]] = ()


def charts(history: Sequence[Standing]) -> list[Chart]:
    """Return the charts. Each begins at zero, and a share goes up to 100%."""
    first, now = history[0], history[-1]

    def points(field: str, top: float) -> list[tuple[float, float]]:
        pairs = [(then.words, y) for then in history if (y := getattr(then, field)) is not None]
        across, span = WIDTH - 2 * _MARGIN, now.words - first.words
        return [
            (
                round(_MARGIN + across * ((x - first.words) / span if span else 0), 1),
                round(HEIGHT - _MARGIN - (HEIGHT - 2 * _MARGIN) * y / (top or 1), 1),
            )
            for x, y in pairs
        ]

    interval = "No word is sure yet"
    if now.precision is not None:
        interval = f"{now.low:.0%} to {now.high:.0%}, from {now.audited:,} checked"
    return [
        Chart(
            "Sure words",
            f"{'about ' * now.is_sampled}{now.entries:,}",
            "New words that the text supports",
            points("entries", max(then.entries for then in history)),
        ),
        Chart(
            "Estimated precision",
            "–" if now.precision is None else f"{now.precision:.0%}",
            interval,
            points("precision", 1),
            points("low", 1) + points("high", 1)[::-1],
        ),
        Chart(
            "Coverage",
            f"{now.coverage:.0%}",
            "Of the text, counting the sure words",
            points("coverage", 1),
        ),
    ]
