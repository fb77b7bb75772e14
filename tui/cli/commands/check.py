"""`marcmend check`: report on files, going on past any that cannot be read."""

from argparse import Namespace
from pathlib import Path

from tui.cli.console import complain, write
from tui.cli.endings import FAILURE, FLAGGED, SUCCESS
from tui.cli.folders import files_in, should_hold_records
from tui.cli.passes import check_whole, opened, over_findings
from tui.cli.reports import FINDING_COLUMNS, SUMMARY_COLUMNS, Report, lists_fixes
from tui.cli.tables import start_csv
from tui.editing.document import Document
from tui.editing.state import cause_of
from tui.errors import UserError
from tui.settings import Settings
from tui.translations import _


def run(options: Namespace, settings: Settings) -> int:
    check = _Check(options, settings)
    for path in options.files:
        if path.is_dir():
            check.folder(path)
        else:
            check.file(path, optional=False)
    return check.status


class _Check:
    def __init__(self, options: Namespace, settings: Settings) -> None:
        self.status = SUCCESS
        self._options = options
        self._settings = settings
        self._files_read = 0

    def folder(self, folder: Path) -> None:
        read_before = self._files_read
        for path in files_in(folder, self._cannot_list):
            self.file(path, optional=not should_hold_records(path))
        if self._files_read == read_before and self.status != FAILURE:
            message = _("{folder}: no file here holds MARC records. Name another folder.")
            self._fail(message.format(folder=folder))

    def file(self, path: Path, optional: bool) -> None:
        try:
            with opened(path, self._settings) as document:
                optional = False
                self._report(document)
        except UserError as error:
            if optional:
                complain(_("Skipped: {reason}").format(reason=error))
            else:
                self._fail(str(error))

    def _report(self, document: Document) -> None:
        options = self._options
        checker = check_whole(document, for_fixes=lists_fixes(options))
        if options.format == "csv" and not self._files_read:
            start_csv(SUMMARY_COLUMNS if options.summary else FINDING_COLUMNS, options)
        self._files_read += 1
        self.status = max(self.status, FLAGGED if checker.flagged_count else SUCCESS)
        report = Report(checker, options)
        if options.summary:
            write(report.summary())
            return
        label = _("Reporting on {file}").format(file=document.path.name)
        with over_findings(checker, report.findings, label) as texts:
            for text in texts:
                write(text)
        if options.format == "text":
            write(report.total())

    def _cannot_list(self, error: OSError) -> None:
        message = _("{folder}: cannot list this folder: {cause}. Check its permissions.")
        self._fail(message.format(folder=error.filename, cause=cause_of(error)))

    def _fail(self, message: str) -> None:
        complain(message)
        self.status = FAILURE
