from scenarios import GNOMAP, IDMAP, INDEX, RANGES, TABLES, Scenario, companion

_RANGE_LINES = GNOMAP[RANGES].splitlines(keepends=True)
SCENARIOS = {
    "table-missing": Scenario(
        TABLES, {"features-X.tsv.idx": bytes(8)}, ("features-X.tsv.idx", 1, 1, 1)
    ),
    "malformed-companion-line": companion(IDMAP, b"100..900", b"100-900", (1, 19, 23)),
    "index-size": Scenario(TABLES, {INDEX: GNOMAP[INDEX] + b"\0"}, (INDEX, 1, 1, 1)),
    "stale-index": Scenario(TABLES, {INDEX: GNOMAP[INDEX][:-1] + b"\1"}, (INDEX, 1, 1, 1)),
    "offsets-go-backwards": Scenario(
        TABLES,
        {RANGES: b"".join(_RANGE_LINES[n] for n in (0, 1, 3, 2, 4, 5, 6))},
        (RANGES, 4, 5, 8),
    ),
    "stale-ranges": companion(RANGES, b"1..9000", b"1..8000", (2, 1, 18)),
    "bases-go-backwards": companion(RANGES, b"278\t", b"150\t", (5, 1, 4)),
    "ranges-not-closed": Scenario(TABLES, {RANGES: b"".join(_RANGE_LINES[:4])}, (RANGES, 4, 5, 8)),
    "index-ends-early": Scenario(TABLES, {INDEX: GNOMAP[INDEX][:-8]}, (INDEX, 1, 1, 1)),
    "empty-index": Scenario(TABLES, {INDEX: bytes(16)}, (INDEX, 1, 1, 1)),
    "companion-without-entries": Scenario(TABLES, {RANGES: _RANGE_LINES[0]}, (RANGES, 1, 1, 1)),
    "companion-not-a-file": Scenario(
        TABLES, {f"{IDMAP}.idx/notes": b""}, (IDMAP, 1, 1, 1), (IDMAP,)
    ),
    "companion-missing": Scenario(
        GNOMAP, {RANGES: None}, ("features-2L.tsv", 1, 1, 1), (".", "--select=companion-missing")
    ),
    "chromosome-not-mapped": Scenario(
        TABLES,
        {"features-X.tsv": GNOMAP["features-2L.tsv"]},
        (IDMAP, 1, 1, 1),
        (".", "--extend-select=chromosome-not-mapped"),
    ),
    "stale-idmap": companion(IDMAP, b"100..900", b"100..901", (1, 16, 24)),
    "chromosome-without-table": companion(IDMAP, b"2L", b"3R", (1, 13, 15)),
}
