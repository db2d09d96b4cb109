"""Reading YAML safely. Only PyYAML's parser is used, so no tag makes an object, and `no` or `1.10` stays text."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from haztrace.errors import InputError
from haztrace.graph_schema.text import clean, excerpt
from haztrace.ingest.files.encodings import decode

MAX_BYTES = 20 * 2**20
MAX_DEPTH = 20
MAX_ALIASED = 1_000_000  # characters, counting each alias as all that it stands for
MAX_VALUES = 1_000_000

_Parser = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WHOLE_NUMBER = re.compile(r"[+-]?(0|[1-9][0-9]{0,8})")
_NOTHING = ("", "~", "null", "Null", "NULL")
_TRUTH = {"true": True, "True": True, "TRUE": True, "false": False, "False": False, "FALSE": False}
_STANDARD_TAGS = {None, "!"} | {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "bool", "null", "map", "seq")}
_MERGE_KEY = "<<"


@dataclass
class YamlValue:
    """A text, a list or a mapping, with the line on which it starts."""

    line: int
    text: str | None = None
    items: list["YamlValue"] | None = None
    entries: dict[str, "YamlValue"] | None = None
    key_lines: dict[str, int] = field(default_factory=dict)
    is_quoted: bool = False
    size: int = 1  # in characters, with aliases written out
    height: int = 0

    @property
    def is_empty(self) -> bool:
        return self.text in _NOTHING and not self.is_quoted

    def plain(self) -> Any:
        """As lists, dicts and text. Only true, false and whole numbers written in the usual way are not text."""
        if self.items is not None:
            return [item.plain() for item in self.items]
        if self.entries is not None:
            return {name: value.plain() for name, value in self.entries.items()}
        if self.is_quoted or self.text is None:
            return self.text
        if self.is_empty:
            return None
        return int(self.text) if _WHOLE_NUMBER.fullmatch(self.text) else _TRUTH.get(self.text, self.text)


def read_yaml(path: Path, encoding: str | None, warnings: list[str]) -> YamlValue:
    """The one document of a file."""
    name = clean(path.name)
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{name} is larger than {MAX_BYTES // 2**20} MB. Split it into modules.")
    text = decode(name, data, encoding, warnings, save_as="UTF-8").lstrip("\ufeff").removesuffix("\x1a")
    builder = _Builder(name)
    try:
        for event in yaml.parse(text, Loader=_Parser):
            builder.take(event)
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(_syntax_problem(name, text, error)) from None
    return builder.document or YamlValue(1, "")


def _syntax_problem(name: str, text: str, error: Exception) -> str:
    if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark:
        remedy = "Indent with spaces, and put quotation marks around a text that holds ': ' or starts with a sign."
        return f"{name}, line {error.problem_mark.line + 1}: this is not valid YAML ({error.problem}). {remedy}"
    unprintable = yaml.reader.Reader.NON_PRINTABLE.search(text)
    line = text.count("\n", 0, unprintable.start() if unprintable else 0) + 1
    return f"{name}, line {line}: there is a character that YAML does not allow. Save the file as UTF-8 text."


class _Builder:
    """Makes values from the parser's events, and stops as soon as a limit is passed."""

    def __init__(self, name: str) -> None:
        self._name = name
        self.document: YamlValue | None = None
        self._open: list[tuple[YamlValue, list[YamlValue], str | None]] = []  # each with its parts and its anchor
        self._anchors: dict[str, YamlValue] = {}
        self._aliased = 0
        self._count = 0

    def take(self, event: yaml.Event) -> None:
        line = event.start_mark.line + 1 if event.start_mark else 1
        self._count += 1
        if self._count > MAX_VALUES:
            raise self._refusal(line, f"the file has over {MAX_VALUES:,} values. Split it into modules.")
        if isinstance(event, yaml.ScalarEvent | yaml.CollectionStartEvent) and event.tag not in _STANDARD_TAGS:
            raise self._refusal(line, f"the tag {excerpt(str(event.tag))} is not read. Remove it, or quote the text.")
        if isinstance(event, yaml.ScalarEvent):
            is_quoted = bool(event.style) or event.tag == "tag:yaml.org,2002:str"
            self._finish(YamlValue(line, event.value, is_quoted=is_quoted, size=len(event.value) + 1), event.anchor)
        elif isinstance(event, yaml.AliasEvent):
            self._finish(self._alias(str(event.anchor), line), None)
        elif isinstance(event, yaml.CollectionStartEvent):
            self._require_shallow(1, line)
            self._open.append((YamlValue(line), [], event.anchor))
        elif isinstance(event, yaml.CollectionEndEvent):
            value, parts, anchor = self._open.pop()
            value.size += sum(part.size for part in parts)
            value.height = 1 + max((part.height for part in parts), default=0)
            if isinstance(event, yaml.SequenceEndEvent):
                value.items = parts
            else:
                self._fill_mapping(value, parts)
            self._finish(value, anchor)

    def _alias(self, anchor: str, line: int) -> YamlValue:
        value = self._anchors.get(anchor)
        if value is None:
            raise self._refusal(
                line, f"the alias *{excerpt(anchor)} names nothing that is complete above it. Correct it."
            )
        self._aliased += value.size
        if self._aliased > MAX_ALIASED:
            raise self._refusal(line, f"the aliases stand for over {MAX_ALIASED:,} characters. Use fewer aliases.")
        self._require_shallow(value.height, line)
        return value

    def _require_shallow(self, height: int, line: int) -> None:
        if len(self._open) + height > MAX_DEPTH:
            raise self._refusal(line, f"the values are nested more than {MAX_DEPTH} deep. Flatten them.")

    def _fill_mapping(self, mapping: YamlValue, parts: list[YamlValue]) -> None:
        mapping.entries = {}
        for name, value in zip(parts[::2], parts[1::2], strict=True):
            if name.text is None:
                raise self._refusal(name.line, "a key is a list or a mapping. Write it as plain text.")
            if name.text in mapping.entries:
                first = f"here and on line {mapping.key_lines[name.text]}"
                raise self._refusal(
                    name.line, f"'{excerpt(name.text)}' is given twice, {first}. Keep one, or rename it."
                )
            mapping.entries[name.text] = value
            mapping.key_lines[name.text] = name.line
        merged = mapping.entries.pop(_MERGE_KEY, None)
        for other in (merged.items or [merged]) if merged else ():
            if other.entries is None:
                raise self._refusal(other.line, f"{_MERGE_KEY} must be followed by a mapping. Correct it.")
            mapping.entries = other.entries | mapping.entries
            mapping.key_lines = other.key_lines | mapping.key_lines

    def _finish(self, value: YamlValue, anchor: str | None) -> None:
        if anchor:
            self._anchors[anchor] = value
        if self._open:
            self._open[-1][1].append(value)
        elif self.document is None or self.document.is_empty:
            self.document = value
        elif not value.is_empty:
            raise self._refusal(value.line, "a second document starts here. Put each in a file of its own.")

    def _refusal(self, line: int, message: str) -> InputError:
        return InputError(f"{self._name}, line {line}: {message}")
