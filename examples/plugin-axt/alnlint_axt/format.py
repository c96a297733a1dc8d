"""How an axt file is recognised and cut into batches."""

from pathlib import Path

from alnlint.plugin import Batch, Format, Grammar


class Axt(Format[None]):
    name = "axt"
    title = "an axt alignment"
    grammar = Grammar(Path(__file__).with_name("axt.lark"))
    suffixes = (".axt",)

    def cut(self, data: bytearray, end: int, context: None) -> tuple[int, None]:
        """After a blank line, so that a block is never split."""
        blank = data.rfind(b"\n\n", 0, end)
        return (blank + 2 if blank >= 0 else 0), None

    def count_blocks(self, batch: Batch[None]) -> int:
        return int(batch.all.is_a("summary").sum())


AXT = Axt()
