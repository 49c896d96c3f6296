"""YAML text to a located tree, built from parser events so that no tag runs and no alias is copied."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from budgetc import limits
from budgetc.diagnostics import Location, Log, SourceFile, quoted
from budgetc.source import yaml_faults, yaml_size
from budgetc.source.nodes import Broken, Mapping, Node, Scalar, Sequence

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_COLON = re.compile("['\" ]*:")
_LINE_END = re.compile("[\n\x85\u2028\u2029]")
_JOINED_NUMBERS = re.compile(r"[-+−]?[\d.]+ \d[\d. ]*(?:[^\d. ]\S*)?$")
_RUN_ON_COMMENT = re.compile(r"\s+#[^\s#]")


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end has not been reached."""

    event: Any
    at: Location
    nodes_before: int
    items: list[Node] = field(default_factory=list)
    height: int = 0


def parse(text: str, file: SourceFile, log: Log) -> Mapping:
    """Faults that leave the rest readable go to the log; the others are raised."""
    file.lines = _LINE_END.split(text)
    yaml_faults.refuse_unreadable(file, text)
    try:
        yaml_size.refuse_huge(text, _LOADER, Location(file))
        root = _Builder(file, log).build(text)
    except yaml.MarkedYAMLError as error:
        raise yaml_faults.syntax_error(file, error) from None
    if root is None or (isinstance(root, Scalar) and root.is_blank):
        raise Location(file).error("wrong-type", "the file is empty; `budgetc init` writes a starter budget")
    if not isinstance(root, Mapping):
        raise root.at.error("wrong-type", "a budget is a mapping of keys such as `measurand:` and `components:`")
    return root


class _Builder:
    def __init__(self, file: SourceFile, log: Log) -> None:
        self.file = file
        self.log = log
        # Each with the number of nodes and of levels that an alias to it stands for.
        self.anchors: dict[str, tuple[Node, int, int]] = {}

    def build(self, text: str) -> Node | None:
        stack = [_Open(None, Location(self.file), 0)]
        nodes = 0
        next_event = _LOADER(text).get_event
        node: Node
        while (event := next_event()) is not None:
            kind = type(event)
            at = Location(self.file, event.start_mark.line + 1, event.start_mark.column + 1)
            if kind is yaml.ScalarEvent:
                node, size, height = self._scalar(event, at), 1 + len(event.value) // limits.TEXT_NODE, 0
            elif kind is yaml.AliasEvent:
                if event.anchor not in self.anchors:
                    message = f"this alias has no finished anchor `&{event.anchor}` above it"
                    raise at.error("syntax", f"{message}; text that starts with * needs quotes")
                node, size, height = self.anchors[event.anchor]
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                stack.append(_Open(event, at, nodes))
                yaml_size.refuse_beyond_limits(at, nodes, len(stack) - 1)
                continue
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                done = stack.pop()
                node = self._mapping(done) if kind is yaml.MappingEndEvent else self._sequence(done)
                event, size, height = done.event, nodes - done.nodes_before + 1, done.height + 1
                nodes = done.nodes_before
            else:
                continue
            if kind is not yaml.AliasEvent:
                if event.tag not in (None, "tag:yaml.org,2002:str"):
                    self.log.error(
                        node.at, "syntax", "YAML tags are not allowed; put text that starts with ! in quotes"
                    )
                    node = Broken(node.at)
                if event.anchor:
                    self.anchors[event.anchor] = (node, size, height)
            nodes += size
            parent = stack[-1]
            parent.items.append(node)
            if height or nodes > limits.NODES:
                parent.height = max(parent.height, height)
                yaml_size.refuse_beyond_limits(at, nodes, len(stack) - 1 + height)
        documents = [node for node in stack[0].items if not (isinstance(node, Scalar) and node.is_blank)]
        if len(documents) > 1:
            raise documents[1].at.error("syntax", "a second YAML document starts here; keep one budget in a file")
        return documents[0] if documents else None

    def _scalar(self, event: Any, at: Location) -> Node:
        cut = False
        if not event.style and event.value:
            if event.end_mark.line >= at.line and _JOINED_NUMBERS.match(event.value):
                message = f"YAML joins this line and the next into {quoted(event.value)}"
                self.log.error(at, "syntax", f"{message}; a comma or a dash is missing, or else put it in quotes")
                return Broken(at)
            line = self.file.lines[event.end_mark.line]
            cut = _RUN_ON_COMMENT.match(line, event.end_mark.column) is not None
        return Scalar(event.value, at, event.style or "", cut)

    def _sequence(self, done: _Open) -> Node:
        if done.event.flow_style and (split := yaml_faults.split_number(done.items)):
            at, text = split
            self.log.error(
                at,
                "decimal-comma",
                f"YAML takes the comma in {quoted(text)} for the end of a number; "
                "write decimal points, and a space after every comma of the list",
            )
            return Broken(done.at)
        return Sequence(done.items, done.at)

    def _mapping(self, done: _Open) -> Mapping:
        mapping = Mapping({}, {}, done.at)
        merged: list[Node] = []
        last = ""
        for key, value in zip(done.items[::2], done.items[1::2], strict=True):
            if not isinstance(key, Scalar):
                self.log.error(key.at, "syntax", "a key must be a word; put text that starts with { or [ in quotes")
                mapping.tainted = True
            elif done.event.flow_style and self._stands_alone(key, value):
                self.log.error(key.at, "syntax", yaml_faults.stray_word(key, mapping.entries.get(last)))
                mapping.tainted = True
                if last:
                    mapping.entries[last] = Broken(key.at)
            elif key.text == "<<" and not key.style:
                merged += value.items if isinstance(value, Sequence) else [value]
            elif key.text in mapping.entries:
                first = mapping.keys[key.text].line
                self.log.error(
                    key.at, "repeated-key", f"{quoted(key.text)} is repeated (first on line {first}); keep only one"
                )
            else:
                last = key.text
                mapping.entries[last], mapping.keys[last] = value, key.at
        for source in merged:
            if isinstance(source, Mapping):
                for name, value in source.entries.items():
                    mapping.entries.setdefault(name, value)
                    mapping.keys.setdefault(name, source.keys[name])
            else:
                self.log.error(source.at, "syntax", "`<<` takes an alias of a mapping, as in `<<: *weighing`")
                mapping.tainted = True
        return mapping

    def _stands_alone(self, key: Scalar, value: Node) -> bool:
        if not (isinstance(value, Scalar) and value.is_blank):
            return False
        return not _COLON.match(self.file.lines[key.at.line - 1], key.at.column - 1 + len(key.text) + bool(key.style))
