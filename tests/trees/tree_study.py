"""Made-up trees for the tests, and the stages run on them as the pipeline runs them."""

import pickle

import polars as pl

from riskloom.contracts.results.audit import Findings
from riskloom.contracts.results.sources import EventSources
from riskloom.contracts.results.trees import TABLES
from riskloom.contracts.settings import FaultTree
from riskloom.contracts.sheets.safety import SafetyFunctions
from riskloom.contracts.sheets.trees import CcfGroups, Events, Gates, Trees
from riskloom.contracts.validation import checked_result
from riskloom.tasks.opsa.writing import write_model
from riskloom.tasks.trees.stages import event_probabilities, fault_trees, tree_problems

CONTRACTS = {table.table_name(): table for table in (*TABLES, Findings)}


def sheet(contract, rows):
    file = f"{contract.table_name()}.csv"
    return contract.of([{"source_file": file, "source_row": number, **row} for number, row in enumerate(rows, 2)])


def gate_row(name, text):
    """From `"and A B"`, or `"2 A B C"` for a vote."""
    if isinstance(text, dict):
        return {"gate": name, **text}
    kind, *inputs = text.split()
    return {"gate": name, "inputs": inputs} | (
        {"type": "atleast", "k": int(kind)} if kind.isdigit() else {"type": kind}
    )


def event_row(name, value):
    """From a probability, a house event's state, or the cells."""
    cells = value if isinstance(value, dict) else {"house" if isinstance(value, bool) else "probability": value}
    return {"event": name, **cells}


def opsa(*definitions):
    """A file with each definition on its own line, from line 2."""
    return "\n".join(["<opsa-mef><define-fault-tree name='T'>", *definitions, "</define-fault-tree></opsa-mef>"])


def xml_event(name, value):
    content = value if isinstance(value, str) else floats(value)
    return f"<define-basic-event name='{name}'>{content}</define-basic-event>"


def xml_gate(name, formula):
    return f"<define-gate name='{name}'>{formula}</define-gate>"


def floats(*numbers):
    return "".join(f"<float value='{number}'/>" for number in numbers)


def refs(names):
    return "".join(f"<event name='{name}'/>" for name in names.split())


class Study:
    def __init__(self, gates=None, events=None, groups=(), xml=(), sources=(), functions=(), mission=None, **settings):
        self.sheets = (
            sheet(Gates, [gate_row(*item) for item in (gates or {}).items()]),
            sheet(Events, [event_row(*item) for item in (events or {}).items()]),
            sheet(CcfGroups, groups),
            Trees.of([{"source_file": f"trees/{i}.xml", "content": text.encode()} for i, text in enumerate(xml, 1)]),
        )
        self.sources, self.functions = EventSources.of(sources), sheet(SafetyFunctions, functions)
        self.settings = mission, FaultTree(**settings)

    def problems(self):
        return [str(problem) for problem in tree_problems(*self.sheets)]

    def events(self):
        return event_probabilities(*self.sheets, self.sources, *self.settings)

    def jobs(self, events):
        fuzzy = self.sources.filter(kind="experts").rename({"name": "event"})
        return fault_trees(*self.sheets, events["event_probabilities"], fuzzy, self.functions, *self.settings)

    def tables(self, *, checked=True):
        events = self.events()
        parts = [events, *(pickle.loads(pickle.dumps(job))() for job in self.jobs(events).values())]
        tables = {name: pl.concat(part[name] for part in parts if name in part) for name in CONTRACTS}
        return {name: checked_result(CONTRACTS[name], frame) for name, frame in tables.items()} if checked else tables

    def export(self):
        return write_model(*self.sheets, self.events()["event_probabilities"], *self.settings)


def by(table, key, column):
    return dict(table.select(key, column).iter_rows())


def sets_of(table):
    return {frozenset(events) for events in table["events"].to_list()}
