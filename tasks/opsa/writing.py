"""Writes a study's trees as one Open-PSA file, in the subset of the format that SCRAM reads too.

Common cause is written out as events and gates, and the mission time as a parameter, so that the answers do not depend
on the reading program's options.
"""

import re
import unicodedata

import polars as pl
from lxml import etree

from ...contracts.settings import FaultTree
from ..trees.deviates import DEVIATES
from ..trees.events import valued_model
from ..trees.expressions import MISSION_TIME, PARAMETER
from ..trees.model import Event, Expression, Gate, Model, Value
from ..trees.sheets import sound_model, top_events
from .document import Element

_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def write_model(
    gates: pl.DataFrame,
    events: pl.DataFrame,
    ccf_groups: pl.DataFrame,
    trees: pl.DataFrame,
    event_probabilities: pl.DataFrame,
    mission_hours: float | None,
    fault_tree: FaultTree,
) -> bytes:
    model = valued_model(sound_model(gates, events, ccf_groups, trees), event_probabilities)
    # The format has no way to name a top event, so a gate that others use gets one more user that nothing uses.
    used = model.used()
    for top in filter(used.__contains__, top_events(model, fault_tree.top_events)):
        model.gates[model.free_name(f"{top} as top")] = Gate("or", (top,))
    return etree.tostring(
        _Writer(model, mission_hours).document(), encoding="UTF-8", xml_declaration=True, pretty_print=True
    )


class _Identifiers:
    """Legal and unique names. Those that are legal already stay as they are."""

    def __init__(self, names: list[str]) -> None:
        self.of = {name: name for name in names if _legal(name) == name}
        self.taken = set(self.of)
        for name in names:
            if name not in self.of:
                self.of[name] = self.new(name)

    def new(self, wanted: str) -> str:
        name, number = _legal(wanted), 1
        while name in self.taken:
            number += 1
            name = f"{_legal(wanted)}_{number}"
        self.taken.add(name)
        return name


def _legal(name: str) -> str:
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name.replace("ı", "i")))
    if re.fullmatch(r"[A-Za-z_]\w*(-\w+)*", unaccented, re.ASCII):
        return unaccented
    plain = "_".join(re.findall(r"\w+", unaccented, re.ASCII))
    return plain if re.match("[A-Za-z_]", plain) else f"_{plain}"


def _element(tag: str, *children: Element, **attributes: str) -> Element:
    element = etree.Element(tag, attributes)
    element.extend(children)
    return element


class _Writer:
    def __init__(self, model: Model, mission_hours: float | None) -> None:
        self.model, self.mission_hours = model, mission_hours
        self.names = _Identifiers([*model.gates, *model.events])
        self.parameters = _Identifiers(list(model.parameters))
        self.data = _element("model-data")
        self.hoisted: dict[Expression, str] = {}

    def document(self) -> Element:
        tree = _element("define-fault-tree", name="riskloom")
        for name, gate in self.model.gates.items():
            tree.append(self._define("define-gate", self.names, name, gate.description, self._formula(gate)))
        for name, value in self.model.parameters.items():
            self.data.append(self._define("define-parameter", self.parameters, name, None, self._value(value)))
        for name, event in self.model.events.items():
            tag = "define-house-event" if event.is_house else "define-basic-event"
            self.data.append(self._define(tag, self.names, name, event.description, self._probability(event)))
        return _element("opsa-mef", tree, self.data)

    def _define(self, tag: str, names: _Identifiers, name: str, description: str | None, content: Element) -> Element:
        element = _element(tag, name=names.of[name])
        if words := [each for each in (name if names.of[name] != name else None, description) if each]:
            etree.SubElement(element, "label").text = _NOT_IN_XML.sub(" ", ": ".join(words))
        element.append(content)
        return element

    def _formula(self, gate: Gate) -> Element:
        """SCRAM wants two or more distinct inputs, exactly two for xor, and a vote that is neither an and nor an or."""
        inputs = [self._reference(name) for name in dict.fromkeys(gate.inputs)]
        if len(inputs) == 1:
            return _element("not", *inputs) if gate.type in ("not", "nand", "nor") else inputs[0]
        if gate.type == "xor":
            return _parity(inputs)
        if gate.type == "atleast" and gate.k not in (1, len(inputs)):
            return _element("atleast", *inputs, min=str(gate.k))
        return _element(
            {"inhibit": "and", "atleast": "or" if gate.k == 1 else "and"}.get(gate.type, gate.type), *inputs
        )

    def _reference(self, name: str) -> Element:
        event = self.model.events.get(name)
        tag = "gate" if event is None else "house-event" if event.is_house else "basic-event"
        return _element(tag, name=self.names.of[name])

    def _probability(self, event: Event) -> Element:
        if event.is_house:
            return _element("constant", value="true" if event.value else "false")
        value = self._value(event.value)
        if isinstance(event.value, Expression) and event.value.operator in DEVIATES:
            # SCRAM refuses a probability whose samples could pass 1. Ours count as 1.
            value = _element("min", value, self._value(1.0))
        return value if event.share == 1 else _element("mul", self._value(event.share), value)

    def _value(self, value: Value) -> Element:
        if not isinstance(value, Expression):
            return _element("float", value=repr(float(value)))
        if value.operator == PARAMETER:
            return _element(PARAMETER, name=self.parameters.of[value.name])
        if value.operator == MISSION_TIME:
            return self._hoist(Expression(MISSION_TIME), "mission_hours")
        return self._hoist(value, value.name) if value.operator in DEVIATES else self._operation(value)

    def _hoist(self, value: Expression, wanted: str) -> Element:
        """Define it once as a parameter, so that all who use a distribution share its samples."""
        if value not in self.hoisted:
            self.hoisted[value] = self.parameters.new(wanted)
            # A study with no mission can mention its time only where nothing depends on it.
            content = (
                self._value(self.mission_hours or 0.0) if value.operator == MISSION_TIME else self._operation(value)
            )
            self.data.append(_element("define-parameter", content, name=self.hoisted[value]))
        return _element(PARAMETER, name=self.hoisted[value])

    def _operation(self, value: Expression) -> Element:
        parts = [self._value(argument) for argument in value.arguments]
        if value.operator == "switch":
            parts = [*(_element("case", *parts[at : at + 2]) for at in range(0, len(parts) - 1, 2)), parts[-1]]
        elif value.operator == "histogram":
            parts = [parts[0], *(_element("bin", *parts[at : at + 2]) for at in range(1, len(parts), 2))]
        elif len(parts) == 1 and value.operator in ("add", "sub", "mul", "div", "min", "max", "mean"):
            return parts[0]
        return _element(value.operator, *parts)


def _parity(inputs: list[Element]) -> Element:
    half = len(inputs) // 2
    return _element("xor", _parity(inputs[:half]), _parity(inputs[half:])) if half else inputs[0]
