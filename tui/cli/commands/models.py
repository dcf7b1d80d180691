"""`faultcast models [MODEL]`: list the models, or one model's inputs."""

import argparse
import shlex
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from domain.catalogue import CATALOGUE, get_model
from domain.core.contract import Input, Limits, Model
from domain.core.timescale import Measure
from domain.inputs.field_reader import describe_limits
from domain.presenting.grammar import joined
from sessions.reports.blocks import Block, Code, Heading, Paragraph, TextTable
from sessions.reports.formats.as_text import render
from tui.cli.output import print_json, print_text, width

_VAST = 1e8
_TIMES = {
    Measure.DURATION: "a time, such as 8h",
    Measure.MOMENT: "a time or a date",
    Measure.AHEAD: "a time or a date",
    Measure.RATE: "a rate",
}


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", nargs="?", help="show this model's inputs")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    if args.model and args.json:
        print_json(_record(get_model(args.model)))
    elif args.json:
        print_json([_record(get_model(entry.id)) for entry in CATALOGUE])
    elif args.model:
        print_text(render(_one(get_model(args.model)), width()))
    else:
        print_text(render(_all(), width()))
    return 0


def _all() -> Iterator[Block]:
    rows = []
    for heading, entries in groupby(CATALOGUE, key=lambda entry: entry.group):
        for entry in entries:
            rows.append((heading, entry.id, get_model(entry.id).purpose))
            heading = ""  # it is given once
    yield TextTable(("You have", "Model", "It gives"), rows)
    yield Paragraph("`faultcast models MODEL` shows a model's inputs and an example.")


def _one(model: Model) -> Iterator[Block]:
    yield Heading(model.title, 2)
    yield Paragraph(model.purpose)
    rows = [(s.name, s.label, f"{s.meaning.rstrip('.')} ({_needs(s)})") for s in model.inputs]
    if model.data:
        needs = "a file" if model.data.required else "a file; optional"
        rows.insert(0, ("--data", "Data", f"{model.data.meaning} ({needs})"))
    yield TextTable(("Input", "On screen", "Meaning"), rows)
    renamed = [spec for spec in model.inputs if spec.alias != spec.name and not model.more_inputs]
    if renamed:
        spec = renamed[0]
        yield Paragraph(f"A name on screen works too: {spec.alias}= is the same as {spec.name}=.")
    if usual := model.usual_requirements:
        rows_of = [(u.condition.replace("{}", "N"), u.words.replace("{}", "N")) for u in usual]
        yield TextTable(("--require", "Asks for"), rows_of)
    yield Code(model.formula)
    yield Paragraph(f"Assumptions: {' '.join(model.assumptions)}")
    words = ["faultcast run", model.id]
    if model.data and model.data.example:
        words.append("--data FILE")
    words += [f"{name}={shlex.quote(text)}" for name, text in model.example().items()]
    yield Code(" ".join(words))


def _needs(spec: Input) -> str:
    takes = _TIMES.get(spec.measure) or f"{spec.kind} {describe_limits(_plain(spec.limits))}"
    choices = ", ".join(spec.choices)
    blank = spec.default or spec.blank
    presence = ""
    if blank:
        presence = f"default: {blank}"
    elif not spec.required:
        presence = "optional"
    return joined(takes.strip(), choices, presence, by="; ")


def _plain(limits: Limits) -> Limits:
    """Without the ends that only keep the arithmetic safe."""
    if limits.at_least is not None and 0 < limits.at_least < 1 / _VAST:
        limits = replace(limits, at_least=None, above=0)
    if limits.at_most is not None and limits.at_most > _VAST:
        limits = replace(limits, at_most=None)
    return limits


def _record(model: Model) -> dict[str, Any]:
    inputs = [
        {
            "name": spec.name,
            "label": spec.label,
            "alias": spec.alias,
            "measure": spec.measure.value,
            "meaning": spec.meaning,
            "kind": spec.kind.value,
            "limits": describe_limits(spec.limits),
            "required": spec.required,
            "default": spec.default,
            "choices": list(spec.choices),
            "example": spec.example,
        }
        for spec in model.inputs
    ]
    data = None
    if model.data:
        data = {"kinds": list(model.data.kinds), "required": model.data.required}
    return {
        "model": model.id,
        "title": model.title,
        "revision": model.revision,
        "purpose": model.purpose,
        "formula": model.formula,
        "assumptions": list(model.assumptions),
        "inputs": inputs,
        "data": data,
    }
