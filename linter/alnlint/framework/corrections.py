"""For a rule that fixes a number, which a faulty writer may have got wrong on every row."""

from collections.abc import Callable

from alnlint.findings import Finding, Findings, Replacements, unsafe_fix
from alnlint.scanning.arrays import Ints, Mask
from alnlint.scanning.spans import Spans


def each_corrected(
    field: Spans,
    where: Mask,
    explain: Callable[[int], Finding],
    *,
    name: str,
    values: Ints,
    has_fix: Mask,
) -> Findings:
    """As `field.each`, with an unsafe fix that sets the field to its value in `values`.

    `--fix` takes these fixes in bulk, without putting each finding into words.
    """

    def finding(index: int) -> Finding:
        if not has_fix[index]:
            return explain(index)
        edit = field.place(index).replace_with(str(values[index]))
        return explain(index)._replace(fix=unsafe_fix(f"set {name} to {edit.text}", edit))

    def replacements(numbers: Ints) -> Replacements:
        chosen = where.nonzero()[0][numbers]
        chosen = chosen[has_fix[chosen]]
        spans, texts = field.take(chosen), list(map(str, values[chosen].tolist()))
        column = spans.column
        return Replacements(spans.line, column, column + spans.length, texts, safe=False)

    return field.each(where, finding, has_fix)._replace(replacements=replacements)
