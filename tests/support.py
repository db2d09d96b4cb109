"""Helpers that the tests share."""

import json
from dataclasses import dataclass
from urllib.parse import urlsplit

import neo4j
import openpyxl
import pytest
from typer.testing import CliRunner

import haztrace
from haztrace.cli import load_app

APP = load_app()
KIND_BY_LETTER = {
    "A": "Accident",
    "C": "Cause",
    "D": "Document",
    "E": "Component",
    "F": "Function",
    "H": "Hazard",
    "M": "Mitigation",
    "R": "Requirement",
    "S": "System",
    "T": "Test",
    "U": "ConfigItem",
}
CHAIN = "M1 MITIGATES H1; R1 IMPLEMENTS M1; T1 VERIFIES R1; E1 SATISFIES R1"


@dataclass
class Database:
    uri: str
    auth: tuple
    driver: neo4j.Driver

    def run(self, cypher, **parameters):
        return [record.data() for record in self.driver.execute_query(cypher, parameters).records]

    def wipe(self):
        self.run("MATCH (n) DETACH DELETE n")


def refuse_unless_throwaway(database, users_log):
    if "://" in users_log and _server(users_log) == _server(database.uri):
        pytest.fail("HAZTRACE_TEST_NEO4J_URI names the server in HAZTRACE_LOG. Give the tests their own.", False)
    if database.run("MATCH (n) RETURN 1 LIMIT 1"):
        pytest.fail(f"{database.uri} holds data that these tests did not write. Give them an empty database.", False)


def _server(uri):
    parts = urlsplit(uri)
    return "localhost" if parts.hostname in ("127.0.0.1", "::1") else parts.hostname, parts.port or 7687


class Cli:
    def __init__(self, location):
        self.location = str(location)

    def __call__(self, *arguments, code=0):
        result = CliRunner().invoke(APP, ["--log", self.location, *map(str, arguments)], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    def json(self, *arguments, code=0):
        return json.loads(self(*arguments, "--json", code=code).stdout)


class Files:
    def __init__(self, folder):
        self.folder = folder

    def csv(self, name, *lines, encoding="utf-8"):
        path = self.folder / name
        path.write_bytes("".join(f"{line}\n" for line in lines).encode(encoding))
        return path

    def xlsx(self, name, *rows, merges=(), other_sheets=None):
        book = openpyxl.Workbook()
        for title, content in {"Sheet": rows, **(other_sheets or {})}.items():
            sheet = book[title] if title in book else book.create_sheet(title)
            for row in content:
                sheet.append(row)
        for merge in merges:
            book.active.merge_cells(merge)
        book.save(self.folder / name)
        return self.folder / name

    def runs(self, *runs):
        """From 'T1 pass 2025-01-10'."""
        return self.csv("runs.csv", "test,outcome,date,ran_on", *(run.replace(" ", ",") for run in runs))

    def graph(self, sketch, *runs):
        """Plain tables from 'M1 MITIGATES H1; H2'. An id's first letter gives its kind."""
        parts = [part.split() for part in sketch.split(";")]
        ids = dict.fromkeys(item for part in parts for item in part[::2])
        return [
            self.csv("items.csv", "id,kind,title", *(f"{i},{KIND_BY_LETTER[i[0]]},Title of {i}" for i in ids)),
            self.csv("links.csv", "from,type,to", *(",".join(part) for part in parts if len(part) == 3)),
            self.runs(*runs),
        ]


def refusal(call, *arguments, **options):
    with pytest.raises(haztrace.InputError) as raised:
        call(*arguments, **options)
    return str(raised.value)


def pairs(findings):
    return {(finding.rule, finding.item) for finding in findings}


def titles(log, kind):
    return {item.id: item.title for item in log.list(kind)}


def links_by_title(log):
    network = log.network()
    title = {item.id: item.title or item.id for item in network.items}
    return {(title[link.from_id], link.type, title[link.to_id]) for link in network.links}
