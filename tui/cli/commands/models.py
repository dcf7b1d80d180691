"""`faultcast models [MODEL]`: list the models, or one model's inputs."""

import argparse
import shlex
from collections.abc import Iterator
from typing import Any

from domain.contract import Input, Model
from domain.inputs.field_reader import describe_limits
from domain.models.catalogue import CATALOGUE, get_model
from sessions.reports.formats.as_text import render
from sessions.reports.outline import Block, Code, Heading, Paragraph, TextTable
from tui.cli.output import say, say_json, width


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", nargs="?", help="show this model's inputs")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    if args.model and args.json:
        say_json(_record(get_model(args.model)))
    elif args.json:
        say_json([_record(get_model(entry.id)) for entry in CATALOGUE])
    else:
        say(render(_one(get_model(args.model)) if args.model else _all(), width()))
    return 0


def _all() -> Iterator[Block]:
    rows = []
    for index, entry in enumerate(CATALOGUE):
        first = index == 0 or CATALOGUE[index - 1].group != entry.group
        rows.append((entry.group if first else "", entry.id, get_model(entry.id).purpose))
    yield TextTable(("You have", "Model", "It gives"), rows)
    yield Paragraph("`faultcast models MODEL` shows a model's inputs and an example.")


def _one(model: Model) -> Iterator[Block]:
    yield Heading(model.title, 2)
    yield Paragraph(model.purpose)
    yield Code(model.formula)
    rows = [(spec.name, _needs(spec), spec.meaning) for spec in model.inputs]
    if model.data:
        rows.insert(
            0,
            ("--data", "a file" if model.data.required else "a file; optional", model.data.meaning),
        )
    yield TextTable(("Input", "Takes", "Meaning"), rows)
    yield Paragraph("\n".join(f"- {assumption}" for assumption in model.assumptions))
    words = [f"{name}={shlex.quote(text)}" for name, text in model.example().items()]
    data = ["--data", "FILE"] if model.data and model.data.example else []
    yield Code(" ".join(("faultcast run", model.id, *data, *words)))


def _needs(spec: Input) -> str:
    choices = ", ".join(spec.choices) if len(spec.choices) < 6 else ""
    presence = f"default {spec.default}" if spec.default else "" if spec.required else "optional"
    return "; ".join(
        filter(None, (f"{spec.kind} {describe_limits(spec.limits)}".strip(), choices, presence))
    )


def _record(model: Model) -> dict[str, Any]:
    inputs = [
        {
            "name": spec.name,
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
    return {
        "model": model.id,
        "title": model.title,
        "purpose": model.purpose,
        "formula": model.formula,
        "assumptions": list(model.assumptions),
        "inputs": inputs,
        "data": model.data and {"kinds": list(model.data.kinds), "required": model.data.required},
    }
