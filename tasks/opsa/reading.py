"""Reads Open-PSA files into a model, with every fault that they have."""

from collections.abc import Iterable

from ...contracts.names import fold, suggest
from ...contracts.problems import InputError, Problem
from ..trees.model import Event, Gate, Group, Model, Note, Value
from .definitions import Definition, Definitions
from .document import Element, body, label, parse, place_of, refusal
from .formulas import FormulaReader
from .values import ValueReader

_MODELS = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}
_OTHER_UNITS = ("years", "years-1", "fit")
MOST_SUGGESTIONS = 50
"""Each one compares a name with all the others, and a missing file leaves thousands undefined."""


def read_files(files: Iterable[tuple[str, bytes]], model: Model) -> tuple[list[Problem], bool]:
    """Add the files to the model, whose gates and events they may use. Also says whether all were well-formed XML."""
    reader = _Reader(model)
    for file, content in files:
        try:
            reader.definitions.collect(file, parse(file, content))
        except InputError as error:
            reader.problems += error.problems
            reader.is_whole = False
    for definition in reader.definitions:
        reader.read(definition)
    return reader.problems, reader.is_whole


class _Reader:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.problems: list[Problem] = []
        self.definitions = Definitions(self.problems)
        self.sheet_names = {fold(name): name for name in (*model.gates, *model.events)}
        self.sheet_groups = set(map(fold, model.groups))
        self.is_whole = True

    def read(self, definition: Definition) -> None:
        kind, name, model = definition.kind, definition.name, self.model
        if self._is_in_sheets(definition):
            self.problems.append(definition.place.problem("is also defined in the sheets", "Rename one of them.", name))
            return
        values = ValueReader(definition, self.definitions.parameters)
        try:
            if kind == "gate":
                defined = self.definitions.events.by_name
                model.gates[name] = FormulaReader(definition, model, values, self._resolve, defined).read()
            elif kind == "basic-event":
                value = values.inside(definition.element)
                model.events[name] = Event(value, label(definition.element), definition.place)
            elif kind == "house-event":
                model.events[name] = _house_event(definition, values)
            elif kind == "parameter":
                model.parameters[name] = values.inside(definition.element)
                model.notes += _unit_notes(definition)
            elif kind == "group":
                self._group(definition, values)
        except InputError as error:
            self.problems += error.problems
            self._hold_place(definition)

    def _is_in_sheets(self, definition: Definition) -> bool:
        taken = {"group": self.sheet_groups, "parameter": ()}.get(definition.kind, self.sheet_names)
        return bool(taken) and fold(definition.name) in taken

    def _hold_place(self, faulty: Definition) -> None:
        """Keep a faulty definition's name known, so that its one fault does not become many."""
        if faulty.kind == "gate":
            self.model.gates[faulty.name] = Gate("or", (), place=faulty.place)
        elif faulty.kind == "parameter":
            self.model.parameters[faulty.name] = float("nan")
        else:
            for event in self.definitions.members[faulty.name] if faulty.kind == "group" else [faulty]:
                self.model.events[event.name] = Event(0.0, place=event.place)

    def _resolve(self, owner: Definition, reference: Element) -> str:
        name = reference.get("name", "").strip()
        wanted = reference.get("type", "event") if reference.tag == "event" else reference.tag
        if found := self.definitions.events.find(name, owner.scope):
            name, kind = found.name, "basic-event" if found.kind == "member" else found.kind
        elif fold(name) in self.sheet_names:
            name = self.sheet_names[fold(name)]
            event = self.model.events.get(name)
            kind = "gate" if event is None else "house-event" if event.is_house else "basic-event"
        else:
            self._undefined(name, owner, reference)
            return name
        if wanted not in (kind, "event"):
            rule = f"is a {kind}, not a {wanted}"
            self.problems.append(place_of(owner.file, reference).problem(rule, f"Refer to it with <{kind}>.", name))
        return name

    def _undefined(self, name: str, owner: Definition, reference: Element) -> None:
        if not self.is_whole:
            return  # The broken file may well define it.
        remedy = "Define it, or add the file that does: in trees/, or with fta --merge."
        if len(self.problems) < MOST_SUGGESTIONS:
            remedy = suggest(name, [*self.definitions.events.by_name, *self.sheet_names.values()], remedy)
        self.problems.append(place_of(owner.file, reference).problem("is not a gate or an event", remedy, name))

    def _group(self, group: Definition, values: ValueReader) -> None:
        kind, members = group.element.get("model", ""), self.definitions.members[group.name]
        if kind not in _MODELS:
            remedy = f"Use one of: {', '.join(_MODELS)}."
            raise InputError([group.place.problem("is not a common-cause model", remedy, kind)])
        parts = body(group.element)
        if stray := [each for each in parts if each.tag not in ("members", "distribution", "factors", "factor")]:
            raise InputError([refusal(group.file, stray[0], "part of a common-cause group")])
        distributions = group.element.findall("distribution")
        factors = [each for part in parts for each in {"factors": list(part), "factor": [part]}.get(part.tag, [])]
        if len(distributions) != 1 or not factors or group.element.find("members/*") is None:
            rule = f"the group {group.name} is incomplete"
            raise InputError([group.place.problem(rule, "Give it <members>, one <distribution> and <factors>.")])
        value = values.inside(distributions[0])
        self.model.events |= {member.name: Event(value, place=member.place) for member in members}
        names = tuple(member.name for member in members)
        ordered = _factors(group, _MODELS[kind], len(names), factors, values)
        self.model.groups[group.name] = Group(_MODELS[kind], names, ordered, group.place)


def _factors(
    group: Definition, model: str, size: int, factors: list[Element], values: ValueReader
) -> tuple[Value, ...]:
    """The factors by level, which is how many members fail. One with no level follows the one before."""
    first = {"beta": size, "mgl": 2}.get(model, 1)
    by_level, level = {}, first - 1
    for factor in factors:
        if factor.tag != "factor":
            raise InputError([refusal(group.file, factor, "a <factor>")])
        text = factor.get("level", str(level + 1)).strip()
        level = int(text) if text.isdecimal() and len(text) < 9 else -1
        by_level[level] = values.inside(factor)
    levels = list(range(first, first + len(factors)))
    if sorted(by_level) != levels and not (model == "beta" and list(by_level) == [2]):
        rule = f"the levels of the factors of {group.name} are not {', '.join(map(str, levels))}"
        raise InputError([group.place.problem(rule, f"Give one factor for each level, from {first}.")])
    return tuple(by_level[level] for level in sorted(by_level))


def _house_event(house: Definition, values: ValueReader) -> Event:
    """The format makes a house event false unless it says otherwise."""
    children = body(house.element)
    if stray := [child for index, child in enumerate(children) if index or child.tag not in ("constant", "bool")]:
        raise InputError([refusal(house.file, stray[0], "a house event's one <constant>")])
    state = values.truth(children[0]) if children else 0.0
    return Event(state, label(house.element), house.place, is_house=True)


def _unit_notes(parameter: Definition) -> list[Note]:
    if (unit := parameter.element.get("unit")) not in _OTHER_UNITS:
        return []
    message = f"{parameter.name} is in {unit}. Units are not converted, and the mission time is in hours."
    return [Note("unit_not_converted", parameter.name, message, parameter.place)]
