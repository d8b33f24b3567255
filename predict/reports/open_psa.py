"""The system as a fault tree in the Open-PSA Model Exchange Format."""

import xml.etree.ElementTree as xml

import numpy as np

from predict.errors import InputError
from predict.pipeline.run import Prediction
from predict.pipeline.system.prediction import System
from predict.project.blocks import Group
from predict.reports.identifiers import Identifiers
from predict.reports.page import printable

_Reference = tuple[str, str]  # "gate" or "basic-event", and its name


def open_psa(prediction: Prediction) -> bytes:
    """Rates are per hour. The mission time is the reading tool's, and is named in the label."""
    system, month = System(prediction.model), prediction.month
    rates = system.rates_in(np.array([float(month)]))[:, 0]
    if np.isnan(rates).any():
        raise InputError(
            f"month {month} has no operating hours, so no rates. Choose another.", "--month"
        )
    root = xml.Element("opsa-mef")
    tree = _FaultTree(root, system.diagram.blocks)
    _label(
        tree.element,
        f"{prediction.name}, month {month}. Rates are per hour; the mission is "
        f"{prediction.model.spec.mission:g} h.",
    )
    top = tree.reference(system.structure)
    if top[0] != "gate":
        tree.gate(None, [top])
    data = xml.SubElement(root, "model-data")
    for block, rate in zip(system.diagram.blocks, rates.tolist(), strict=True):
        event = xml.SubElement(data, "define-basic-event", name=tree.events[block])
        _label(event, block)
        law = xml.SubElement(event, "exponential")
        xml.SubElement(law, "float", value=repr(rate if rate > 1e-300 else 0.0))
        xml.SubElement(law, "system-mission-time")
    xml.indent(root)
    return bytes(xml.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _label(element: xml.Element, text: str) -> None:
    xml.SubElement(element, "label").text = printable(" ".join(text.split()))


class _FaultTree:
    def __init__(self, root: xml.Element, blocks: tuple[str, ...]) -> None:
        self.names = Identifiers()
        self.events = {block: self.names.new(block) for block in blocks}
        self.element = xml.SubElement(root, "define-fault-tree", name=self.names.new("system"))

    def reference(self, member: Group | str) -> _Reference:
        if isinstance(member, str):
            return "basic-event", self.events[member]
        inputs, threshold = [self.reference(m) for m in member.members], member.failures_to_fail
        if threshold in (1, len(inputs)):
            distinct = list(dict.fromkeys(inputs))
            formula = xml.Element("or" if threshold == 1 else "and")
            return distinct[0] if len(distinct) == 1 else self.gate(formula, distinct)
        # A gate may not name an event twice, but a repeat must still count in the vote.
        voters = [
            self.gate(None, [each]) if each in inputs[:at] else each
            for at, each in enumerate(inputs)
        ]
        return self.gate(xml.Element("atleast", min=str(threshold)), voters)

    def gate(self, formula: xml.Element | None, inputs: list[_Reference]) -> _Reference:
        """A new gate; with no formula, one that passes its one input through."""
        name = self.names.new("group fails")
        gate = xml.SubElement(self.element, "define-gate", name=name)
        if formula is not None:
            gate.append(formula)
        for kind, each in inputs:
            xml.SubElement(gate if formula is None else formula, kind, name=each)
        return "gate", name
