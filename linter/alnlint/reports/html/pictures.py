"""Works out what the templates need to draw a format's picture."""

from typing import NamedTuple

from alnlint.framework.picture import Alignment, Row, Segment, Track, Tracks

_RULER_STEP = 10
_LEAST_SHARE_OF_BASES = 0.7
_WIDEST_WHOLE_AXIS = 5  # times the range that the tracks cover

# The values are classes of the style sheet. Amino acids are grouped by their chemistry.
_BASE_STYLES = {"A": "a", "C": "c", "G": "g", "T": "t", "U": "t"}
_AMINO_ACID_STYLES = {
    letter: style
    for letters, style in (
        ("AVILMFWC", "c"),
        ("STNQYH", "a"),
        ("KR", "t"),
        ("DE", "v"),
        ("GP", "g"),
    )
    for letter in letters
}
_GAPS = "-.~ "
_UNPRINTABLE = "\N{REPLACEMENT CHARACTER}"


class Cell(NamedTuple):
    character: str
    style: str
    is_marked: bool


def palette(picture: Alignment) -> dict[str, str]:
    text = "".join(row.cells for row in picture.rows if row.kind == "sequence").upper()
    bases = sum(map(text.count, "ACGTUN"))
    is_protein = bases < _LEAST_SHARE_OF_BASES * sum(map(str.isalpha, text))
    return _AMINO_ACID_STYLES if is_protein else _BASE_STYLES


def cells(row: Row, colours: dict[str, str]) -> list[Cell]:
    """A row is filled up as far as its last mark, which may be on a cell that is missing."""

    def cell(index: int, character: str) -> Cell:
        is_plain = row.kind == "annotation" or character in _GAPS
        style = "" if is_plain else colours.get(character.upper(), "n")
        shown = character if character.isprintable() else _UNPRINTABLE
        return Cell(shown, style, index in row.marked)

    width = max([len(row.cells), *(index + 1 for index in row.marked)])
    return [cell(index, character) for index, character in enumerate(row.cells.ljust(width))]


def ruler(picture: Alignment) -> list[tuple[int, int]]:
    """The index and the number of each labelled column. None crowds another or the mark."""
    marked = picture.marked_column
    room = len(f"{max(picture.numbers, default=0):,}") * 2 // 3 + 2
    ticks = [] if marked is None else [(marked, picture.numbers[marked])]
    for index, number in enumerate(picture.numbers):
        is_round = index == 0 or number % _RULER_STEP == 0
        if is_round and all(abs(index - other) >= room for other, _ in ticks):
            ticks.append((index, number))
    return sorted(ticks)


class Bar(NamedTuple):
    left: float  # in per cent of the picture's width
    width: float
    style: str


class Scale(NamedTuple):
    """The range of the axis that is shown, with both ends included."""

    start: int
    end: int

    def bar(self, segment: Segment, style: str) -> Bar | None:
        start, end = max(segment.start, self.start), min(segment.end, self.end)
        length = self.end - self.start + 1
        left, width = 100 * (start - self.start) / length, 100 * (end - start + 1) / length
        return Bar(round(left, 2), round(width, 2), style) if start <= end else None

    def bars(self, track: Track, has_direction: bool = True) -> list[Bar]:
        """A thin line through the whole track, then its clipped and its aligned segments."""
        if not track.segments:
            return []
        aligned = sorted(segment for segment in track.segments if not segment.is_clipped)
        styles = ["aligned"] * len(aligned)
        if aligned and has_direction:
            styles[0 if track.is_reverse else -1] += " reverse" if track.is_reverse else " forward"
        bars = [
            self.bar(_extent(track.segments), "through"),
            *(self.bar(segment, "clipped") for segment in track.segments if segment.is_clipped),
            *map(self.bar, aligned, styles),
        ]
        return [bar for bar in bars if bar]


def scale(picture: Tracks) -> Scale:
    """The whole axis if the tracks stay visible then, and otherwise just as far as they reach."""
    axis = _extent(picture.axis.segments)
    segments = tuple(segment for track in picture.tracks for segment in track.segments)
    start, end, _ = _extent(segments) if segments else axis
    if axis.end - axis.start <= _WIDEST_WHOLE_AXIS * (end - start):
        return Scale(min(start, axis.start), max(end, axis.end))
    # Tracks that lie off the axis are shown together with its nearest end.
    margin = (end - start) // 10
    return Scale(min(start, axis.end - margin), max(end, axis.start + margin))


def _extent(segments: tuple[Segment, ...]) -> Segment:
    ends = [position for segment in segments for position in (segment.start, segment.end)]
    return Segment(min(ends), max(ends))
