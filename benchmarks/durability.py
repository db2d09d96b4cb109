"""Kills writers and servers at random moments, and races eight writers, on both stores.

Usage: python benchmarks/durability.py [KILLS]
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))
import neo4j
from neo4j_server import Server, temporary_server
from trials import kill_writers, race_writers, start_log

KILLS_A_LOG = 10  # `verify` runs after each kill, so the logs are kept short
WRITERS, INCREMENTS = 8, 50


def fresh_file(folder: Path) -> str:
    location = str(Path(tempfile.mkdtemp(dir=folder)) / "log.db")
    start_log(location)
    return location


def fresh_database(server: Server) -> str:
    with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as driver:
        driver.execute_query("MATCH (n) DETACH DELETE n")
    start_log(server.uri)
    return server.uri


def show(trial: str, tallies: list[Counter[str]]) -> None:
    total = sum(tallies, Counter())
    print(f"{trial}: nothing lost; writes {', '.join(f'{name} {total[name]}' for name in sorted(total))}", flush=True)


def race(store: str, location: str) -> None:
    conflicts = race_writers(location, WRITERS, INCREMENTS)
    print(f"{store}, {WRITERS} processes: {WRITERS * INCREMENTS} increments kept, {conflicts} conflicts", flush=True)


def main(kills: int) -> None:
    logs = kills // KILLS_A_LOG
    with tempfile.TemporaryDirectory() as name:
        tallies = [kill_writers(fresh_file(Path(name)), KILLS_A_LOG, seed) for seed in range(logs)]
        show(f"embedded, {logs * KILLS_A_LOG} client kills", tallies)
        race("embedded", fresh_file(Path(name)))
    with temporary_server() as server:
        crashes = max(1, logs // 10)
        tallies = [kill_writers(fresh_database(server), KILLS_A_LOG, seed) for seed in range(crashes, logs)]
        show(f"Neo4j, {len(tallies) * KILLS_A_LOG} client kills", tallies)
        crash = server.crash_and_restart
        tallies = [kill_writers(fresh_database(server), KILLS_A_LOG, seed, crash) for seed in range(crashes)]
        show(f"Neo4j, {crashes * KILLS_A_LOG} server kills", tallies)
        race("Neo4j", fresh_database(server))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
