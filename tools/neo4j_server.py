"""A real Neo4j Community server on loopback, for the tests and for trying haztrace. Needs Java 17 and Maven.

Usage: python tools/neo4j_server.py start|stop|env
"""

import hashlib
import os
import secrets
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import neo4j
import psutil
from filelock import FileLock

POM = Path(__file__).resolve().with_name("pom.xml")
FOLDER = POM.parent.parent / ".neo4j"
_ENTRY_POINT = "org.neo4j.server.CommunityEntryPoint"
_SECONDS_TO_START = 180
# A server that lives for minutes never earns back the work of Java's optimising compiler.
SHORT_LIVED = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
_CONFIGURATION = """\
server.default_listen_address=127.0.0.1
server.bolt.listen_address=127.0.0.1:{port}
server.bolt.advertised_address=127.0.0.1:{port}
server.http.enabled=false
server.memory.pagecache.size={page_cache}
dbms.security.auth_enabled=true
dbms.usage_report.enabled=false
db.transaction.monitor.check.interval=250ms
db.tx_log.preallocate=false
{settings}
"""


class ServerError(Exception):
    pass


def missing_tools() -> list[str]:
    return [tool for tool in ("java", "mvn") if shutil.which(tool) is None]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Server:
    def __init__(
        self, home: Path, port: int, heap: str = "2g", page_cache: str = "512m", java_options: tuple[str, ...] = ()
    ) -> None:
        self.home = home
        self.port = port
        self.heap = heap
        self.page_cache = page_cache
        self.java_options = java_options
        self.settings = ""  # further lines for neo4j.conf, from the next start
        self.uri = f"neo4j://127.0.0.1:{port}"

    @property
    def auth(self) -> tuple[str, str]:
        return "neo4j", (self.home / "password").read_text(encoding="utf-8")

    def start(self, password: str | None = None) -> None:
        """The password counts only for a new database; without one, a random one is made."""
        if self._process():
            return
        if missing := missing_tools():
            raise ServerError(f"Neo4j needs Java 17 and Maven; {' and '.join(missing)} cannot be found.")
        try:
            socket.create_server(("127.0.0.1", self.port)).close()
        except OSError:
            raise ServerError(f"Port {self.port} is in use. Choose another with NEO4J_PORT.") from None
        java = ["java", *self.java_options, "-cp", str(_libraries() / "*")]
        conf = self.home / "conf"
        conf.mkdir(parents=True, exist_ok=True)
        (conf / "neo4j.conf").write_text(
            _CONFIGURATION.format(port=self.port, page_cache=self.page_cache, settings=self.settings), encoding="utf-8"
        )
        if not (self.home / "password").exists():
            self._set_password(java, password or secrets.token_hex(12))
        with (self.home / "output.log").open("wb") as output:
            process = subprocess.Popen(
                [*java, f"-Xmx{self.heap}", _ENTRY_POINT, f"--home-dir={self.home}", f"--config-dir={conf}"],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        (self.home / "pid").write_text(str(process.pid))
        self._wait_until_ready(process)

    def stop(self) -> None:
        if process := self._process():
            process.terminate()
            for survivor in psutil.wait_procs([process], timeout=60)[1]:
                survivor.kill()

    def crash_and_restart(self) -> None:
        if process := self._process():
            process.kill()
            process.wait()
        self.start()

    def _set_password(self, java: list[str], password: str) -> None:
        environment = os.environ | {"NEO4J_HOME": str(self.home), "NEO4J_CONF": str(self.home / "conf")}
        _run([*java, "org.neo4j.cli.AdminTool", "dbms", "set-initial-password", "--", password], environment)
        (self.home / "password").touch(mode=0o600)
        (self.home / "password").write_text(password, encoding="utf-8")

    def _process(self) -> psutil.Process | None:
        with suppress(OSError, ValueError, psutil.Error):
            process = psutil.Process(int((self.home / "pid").read_text()))
            if f"--home-dir={self.home}" in process.cmdline():
                return process
        return None

    def _wait_until_ready(self, process: "subprocess.Popen[bytes]") -> None:
        deadline = time.monotonic() + _SECONDS_TO_START
        with neo4j.GraphDatabase.driver(f"bolt://127.0.0.1:{self.port}", auth=self.auth) as driver:
            while process.poll() is None and time.monotonic() < deadline:
                with suppress(neo4j.exceptions.DriverError, neo4j.exceptions.Neo4jError), driver.session() as session:
                    session.run("RETURN 1").consume()
                    return
                time.sleep(0.5)
        process.kill()
        raise ServerError(f"Neo4j did not start. See {self.home / 'output.log'} and {self.home / 'logs'}.")


@contextmanager
def temporary_server(
    heap: str = "2g", page_cache: str = "512m", java_options: tuple[str, ...] = ()
) -> Iterator[Server]:
    """A new server, whose login is put into the environment."""
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(folder), free_port(), heap, page_cache, java_options)
        try:
            server.start()
            os.environ.pop("NEO4J_DATABASE", None)
            os.environ["NEO4J_USERNAME"], os.environ["NEO4J_PASSWORD"] = server.auth
            yield server
        finally:
            server.stop()


def _libraries() -> Path:
    folder = FOLDER / f"lib-{hashlib.sha256(POM.read_bytes()).hexdigest()[:8]}"
    FOLDER.mkdir(exist_ok=True)
    with FileLock(FOLDER / "fetch.lock"):  # several test processes may start a server at once
        if not (folder / "complete").exists():
            print("Fetching Neo4j with Maven (once, about 120 MB)...", file=sys.stderr)
            goal = ["dependency:copy-dependencies", "-DincludeScope=runtime", f"-DoutputDirectory={folder}"]
            _run([str(shutil.which("mvn")), "--batch-mode", "--quiet", "--file", str(POM), *goal])
            (folder / "complete").touch()
    return folder


def _run(command: list[str], environment: dict[str, str] | None = None) -> None:
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        raise ServerError(f"{Path(command[0]).name} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")


def main(action: str) -> None:
    server = Server(FOLDER / "server", int(os.environ.get("NEO4J_PORT", 7687)))
    if action == "start":
        server.start(os.environ.get("NEO4J_PASSWORD"))
        print(f"Neo4j is running at {server.uri}. To point this shell at it: eval $(make -s neo4j-env)")
    elif action == "stop":
        server.stop()
        print("Neo4j is stopped. Its data stay in .neo4j/server.")
    elif action == "env" and (server.home / "password").exists():
        print(f"export HAZTRACE_LOG={server.uri} NEO4J_USERNAME=neo4j NEO4J_PASSWORD={shlex.quote(server.auth[1])}")
    else:
        raise ServerError("Start the server first, with `make neo4j-start`." if action == "env" else str(__doc__))


if __name__ == "__main__":
    try:
        main(" ".join(sys.argv[1:]))
    except ServerError as error:
        sys.exit(str(error))
