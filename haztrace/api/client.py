"""Sending files to a server, for `import --server`."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import httpx

from haztrace.api import MOST_UPLOAD_BYTES, PREFIX
from haztrace.errors import InputError, StoreError
from haztrace.ingest.report import ImportDifference, ImportReport
from haztrace.queries.rows import Rows

_TIMEOUT = httpx.Timeout(900, connect=30)
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")


@dataclass(frozen=True)
class RemoteReport(ImportReport):
    """The report of an import that a server did."""

    _differences: Rows[ImportDifference] = Rows()  # noqa: RUF009 (it is a tuple)

    def differences(self) -> Rows[ImportDifference]:
        return self._differences


class Server:
    """The server at this address, reached with the token in HAZTRACE_TOKEN."""

    def __init__(self, address: str) -> None:
        self.url = _parse_address(address)
        self._token = os.environ.get("HAZTRACE_TOKEN", "").strip()
        if not (self._token and self._token.isascii() and self._token.isprintable()):
            raise InputError("HAZTRACE_TOKEN does not hold a token. Set it to one from the server's People page.")

    @property
    def is_unencrypted(self) -> bool:
        """Whether the token would cross a network in the clear."""
        return self.url.scheme == "http" and self.url.host not in _THIS_COMPUTER

    def import_files(
        self, paths: Sequence[Path], mapping: Path | None, options: Mapping[str, Any]
    ) -> tuple[ImportReport, dict[str, Any]]:
        """The report, and its `details` if the options ask for them."""
        in_order = sorted({path.resolve(): path for path in paths}.values())
        parts = [("files", path) for path in in_order]
        if mapping:
            parts.append(("mapping", mapping))
        form = {name: value for name, value in options.items() if value}
        answer = self._post(form, _contents(parts))
        try:
            details = answer.get("details", {})
            known = {field.name: answer[field.name] for field in fields(ImportReport) if field.name in answer}
            differences = Rows(ImportDifference(**row) for row in details.get("differences", ()))
            return RemoteReport(**known, _differences=differences), details
        except (TypeError, AttributeError):
            raise self._not_haztrace(200) from None

    def _post(self, form: Mapping[str, Any], files: Sequence[tuple[str, tuple[str, bytes]]]) -> Any:
        try:
            response = httpx.post(
                self.url.copy_with(path=f"{PREFIX}/import"),
                data=form,
                files=files,
                headers={"Authorization": f"Bearer {self._token}"},
                timeout=_TIMEOUT,
                follow_redirects=False,  # the token and the files go only where the user sent them
                trust_env=self.url.host not in _THIS_COMPUTER or self.url.scheme == "https",
            )
        except (httpx.HTTPError, OSError) as error:
            raise StoreError(
                f"{self.url} did not answer: {str(error) or 'it took too long'}. Check the address, and for a private "
                "certificate set SSL_CERT_FILE. It is safe to send the files again."
            ) from None
        if response.is_redirect:
            raise StoreError(
                f"{self.url} redirects to {response.headers.get('location')}, and haztrace follows no redirect. "
                "Give the address of the server itself."
            )
        try:
            answer = response.json()
            if response.is_success:
                return answer
            problems = [str(problem) for problem in answer["problems"]]
        except (ValueError, LookupError, TypeError):
            raise self._not_haztrace(response.status_code) from None
        raise InputError(*problems)

    def _not_haztrace(self, status: int) -> StoreError:
        return StoreError(
            f"The answer from {self.url} (status {status}) is not from haztrace's API. "
            "Check the address, and any proxy in front of the server."
        )


def _parse_address(address: str) -> httpx.URL:
    try:
        url = httpx.URL(address.strip())
        has_extras = url.userinfo or url.query or url.path.rstrip("/") not in ("", PREFIX)
        if url.scheme in ("http", "https") and url.host and not has_extras and (url.port or 0) < 2**16:
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise InputError("Give the address of the dashboards, like https://hazards.example, and nothing more.")


def _contents(parts: Sequence[tuple[str, Path]]) -> list[tuple[str, tuple[str, bytes]]]:
    contents = []
    room = MOST_UPLOAD_BYTES
    for field, path in parts:
        try:
            with path.open("rb") as file:
                content = file.read(room + 1)
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Check its name.") from None
        room -= len(content)
        if room < 0:
            raise InputError(f"A server takes {MOST_UPLOAD_BYTES // 2**20} MB at most. Send the files in parts.")
        contents.append((field, (path.name, content)))
    return contents
