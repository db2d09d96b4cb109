"""Helpers for the tests of monitoring."""

from tests.support import Files


class Field:
    """A log with one system, S1, whose record in service is written as short lines."""

    def __init__(self, log, files: Files):
        self.log, self.files = log, files

    def project(self, sketch="H1 ARISES_IN S1", **thresholds):
        self.log.import_files(*self.files.graph(sketch)[:2])
        for hazard, threshold in thresholds.items():
            self.log.set(hazard, {"threshold": threshold})
        return self

    def exposure(self, *rows, name="exposure.csv", headings="system,start,end,hours"):
        return self.files.csv(name, headings, *rows)

    def occurrences(self, *rows, name="occurrences.csv", headings="id,hazard,date,description"):
        return self.files.csv(name, headings, *rows)

    def run(self, *rows, **options):
        return self.log.import_files(self.exposure(*rows, **options))

    def see(self, *rows, **options):
        return self.log.import_files(self.occurrences(*rows, **options))

    def rate(self, hazard="H1", on=None):
        (row,) = (row for row in self.log.monitor(on) if row.hazard == hazard)
        return row

    def statuses(self):
        return {case.id: case.status for case in self.log.cases()}


def year(hours, number=2024, system="S1"):
    return f"{system},{number}-01-01,{number}-12-31,{hours}"
