"""GitHub Actions workflow commands, which show as annotations."""

from alnlint.checking.result import FileResult
from alnlint.reports.base import Reporter
from alnlint.reports.sarif import repository_path
from alnlint.reports.terminal import position, unlisted
from alnlint.wording import escape


def _data(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _property(value: object) -> str:
    return _data(escape(str(value))).replace(":", "%3A").replace(",", "%2C")


class Report(Reporter):
    def add(self, result: FileResult) -> None:
        file = repository_path(result.path)
        if result.failure:
            self._command("error", {"file": file, "title": "alnlint"}, [result.failure])
        for found in result.diagnostics:
            properties: dict[str, object] = {"file": file, "line": found.line}
            properties |= {"endLine": found.end_line, "col": found.column}
            properties |= {"endColumn": found.end_column, "title": f"{found.code} {found.rule}"}
            # The log shows only the message, so it repeats the position.
            lines = [f"{position(found)}: {found.message}"]
            lines += [f"{position(note)}: {note.message}" for note in found.related]
            self._command(found.severity, properties, lines + ([found.help] if found.help else []))
        for sentence in unlisted(result):
            self._command("notice", {"file": file, "title": "alnlint"}, [sentence])

    def _command(self, level: str, properties: dict[str, object], lines: list[str]) -> None:
        listed = ",".join(f"{name}={_property(value)}" for name, value in properties.items())
        message = _data("\n".join(map(escape, lines)))
        self.stream.write(f"::{level} {listed}::{message}\n")
