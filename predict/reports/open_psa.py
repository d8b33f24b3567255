"""The system as a fault tree in the Open-PSA Model Exchange Format."""

import math
import xml.etree.ElementTree as xml

from predict.errors import InputError
from predict.names import option
from predict.pipeline.rbd import rbd_rows
from predict.project.blocks import Group
from predict.reports import review
from predict.reports.identifiers import Identifiers
from predict.reports.page import printable
from predict.tracking.export_content import ExportContent

_Reference = tuple[str, str]  # "gate" or "basic-event", and its name


def fault_tree_xml(content: ExportContent) -> bytes:
    """Rates are per hour. The mission time is the reading tool's, and is named in the label."""
    prediction = content.prediction
    system, month, spec = prediction.system, prediction.month, prediction.model.spec
    if system:
        structure, rates = system.structure, {b.name: b.failure_rate for b in system.blocks}
    else:
        structure = Group(len(prediction.components), tuple(prediction.components))
        critical = (row for row in rbd_rows(prediction) if row.scope == "critical")
        rates = {r.name: r.failure_rate_per_hour for r in critical if r.name in structure.members}
    if any(map(math.isnan, rates.values())):
        raise InputError(
            f"month {month} has no operating hours, so no rates. Choose another.", option("month")
        )
    root = xml.Element("opsa-mef")
    tree = _FaultTree(root, tuple(rates))
    title_block = (
        f"{key.capitalize()}: {text}." for key, text in (prediction.document or {}).items()
    )
    sentences = [
        review.verdict_line(content),
        *(f"Doubt: {doubt}" for doubt in content.doubts),
        f"{prediction.name}, month {month}.",
        *title_block,
        f"Rates are per operating hour of the project; the mission is {spec.mission:g} h.",
        "The tree gives the unreliability of one mission, in which nothing is repaired.",
    ]
    _label(tree.element, " ".join(sentences))
    top = tree.reference(structure)
    if top[0] != "gate":
        tree.gate(None, [top])
    data = xml.SubElement(root, "model-data")
    for block, rate in rates.items():
        event = xml.SubElement(data, "define-basic-event", name=tree.events[block])
        units = spec.hardware[block].quantity if spec.hardware and block in spec.hardware else 1
        _label(event, block if units == 1 else f"{block} (any of {units} in series)")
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
