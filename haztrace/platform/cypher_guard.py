"""Admitting a user's Cypher only if it does nothing but read the graph.

Both engines also refuse writes themselves. Files, URLs and procedures are kept out here alone.
"""

import re

from haztrace.errors import InputError, Problem, command

MAX_QUERY_LENGTH = 20_000
MAX_NESTING = 40

_TOKEN = re.compile(
    r"""(?P<space>\s+|//[^\r\n]*|/\*.*?\*/)
    |(?P<string>'(?:[^'\\\r\n]|\\.)*'|"(?:[^"\\\r\n]|\\.)*")
    |(?P<quoted>`[^`\\\r\n]*`)
    |(?P<word>[^\W\d]\w*)
    |(?P<number>0x[\da-f]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?)
    |(?P<unclosed>['"`\\]|/\*)
    |(?P<symbol>.)""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_OPENERS = frozenset({"MATCH", "OPTIONAL", "UNWIND", "WITH", "RETURN", "CALL"})
_WRITES = frozenset({"CREATE", "INSERT", "MERGE", "SET", "REMOVE", "DELETE", "DETACH", "DROP", "FOREACH"})
_ADMINISTRATION = frozenset({"USE", "SHOW", "TERMINATE", "ALTER", "GRANT", "DENY", "REVOKE"})
_FUNCTION_FAMILIES = frozenset({"DATE", "DATETIME", "LOCALDATETIME", "LOCALTIME", "TIME", "DURATION", "POINT"})


def read_only(query: str) -> str:
    """The query without its comments, so that the engine runs exactly the tokens judged here."""
    if len(query) > MAX_QUERY_LENGTH:
        raise InputError(f"The query is longer than {MAX_QUERY_LENGTH:,} characters. Shorten it.")
    if re.search(r"\\u", query, re.IGNORECASE):  # Neo4j expands these anywhere, even into keywords and quotes
        raise InputError("The query holds a \\u escape, which is not allowed. Type the character itself.")
    matches = list(_TOKEN.finditer(query))
    if any(match.lastgroup == "unclosed" for match in matches):
        raise InputError("The query has a stray backslash, or a quote or comment that is not closed. Correct it.")
    text = "".join(" " if match[0][0] == "/" and match.lastgroup == "space" else match[0] for match in matches)
    tokens = [match[0].upper() for match in matches if match.lastgroup != "space"]
    _check(tokens[:-1] if tokens[-1:] == [";"] else tokens)
    return text.strip().removesuffix(";")


def _check(tokens: list[str]) -> None:
    depth = 0
    padded = ["", "", *tokens, ""]
    for at, token in enumerate(tokens, start=2):
        before, after = padded[at - 1], padded[at + 1]
        depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        if depth > MAX_NESTING:
            raise InputError(f"The query nests brackets more than {MAX_NESTING} deep. Simplify it.")
        if token.endswith("LOAD") and after == "CSV":
            raise InputError(
                Problem("LOAD CSV is not allowed: a query cannot read files or URLs.", "Use " + command("import") + ".")
            )
        foreign_family = before == "." and (padded[at - 2] not in _FUNCTION_FAMILIES or padded[at - 3] == ".")
        if after == "(" and (foreign_family or (token[0] == "`" and "." in token)):
            raise InputError(
                f"The function {token.lower()} comes from a plug-in, which is not allowed. Use plain Cypher."
            )
        is_property = before == "." and not padded[at - 2][:1].isdigit()
        if is_property or after == ":":
            continue
        if token in _WRITES:
            raise InputError(f"{token} is not allowed: queries are read-only. Use set, link, unlink or retire.")
        if token == "CALL" and after not in ("{", "("):
            raise InputError("CALL is not allowed for procedures. Use MATCH and RETURN.")
        if token in _ADMINISTRATION or token == ";" or (token, after) == ("FORMAT", "CSV"):
            raise InputError(f"{token} is not allowed: give one read-only query. Put a name like this in `backticks`.")
    if not tokens or tokens[0] not in _OPENERS:
        raise InputError("A query must be read-only and start with MATCH, UNWIND, WITH or RETURN.")
