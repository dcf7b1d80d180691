"""The public surface as plain data. `python -m tests.surface.describe` prints it, to freeze it."""

import dataclasses
import enum
import inspect
import io
import json
import re
import shlex
import shutil
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path

PACKAGES = ("domain", "domain.growth", "sessions", "sessions.importing", "sessions.reports", "tui")
DOCUMENTED = {
    "domain.contract": "POSITIVE Arguments Context Input Kind Model",
    "domain.errors": "InputError",
    "domain.estimates.estimate": "Estimate",
    "domain.estimates.values": "finished",
    "domain.intervals.number": "N",
    "domain.models.catalogue": "Entry KNOWN_PARAMETERS",
    "domain.result": "Result",
    "tui.cli": "main",
}
FIXTURES = Path(__file__).parents[1] / "sessions" / "fixtures"
COUNTS = (24, 19, 21, 14, 12, 13, 7, 8, 4, 5, 2, 2)
JSON_COMMANDS = (
    "models",
    "models growth",
    "calc 'x * 2' x=1..2",
    "run halstead volume=10000+-10% e_critical=3000 --require 'errors < 9'",
    "run program-length operators=20+-2 operands=50+-5",
    "run mills own_found=20 seeded=50 seeded_found=40",
    "run musa b0=100+-10% t0=10+-2 c=5 t=200 target_intensity=0.01",
    "run hyperexponential a=100+-5% 'p=0.7; 0.3' 'b=0.05; 0.2' t=20",
    "run laprie p1=0.6+-10% p2=0.4 xi1=0.1 xi2=0.01 t=20",
    "run s-shaped a=100+-10% b=0.1 t=10",
    "run dynamics f0=84 a=0.000316",
    "run dynamics --data counts.csv",
    "run secondary --data counts.csv",
    "run staged 'tests=60; 60' 'failures=2; 1' required=0.9",
    "fit counts.csv --unit weeks target_intensity=0.5",
    "fit times.csv model=goel-okumoto",
    "data counts.csv",
    "data times.csv",
    "data stages.csv",
    "report old.toml",
    "check old.toml",
    "diff old.toml new.toml",
    "outlook bugs.csv release=1.1 released=2026-04-01 limit=9 --require 'forecast <= 9'",
    "outlook bugs.csv target_intensity='1 a week' target_open=1 --per week",
    "outlook counts.csv",
    "run demonstration mttf=500 time=900 failures=1",
    "run demonstration reliability=0.9 --data stages.csv",
    "run effort --data effort.csv",
    "measure mean.py",
    "data bugs.csv",
    "data bugs.csv --per week",
    "data effort.csv",
    "data junit.xml",
    "report release-1.1.toml",
    "check release-1.1.toml",
)
COMMANDS = "models run calc fit outlook measure data report check diff"


def call(line):
    """What a command line prints."""
    out = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with redirect_stdout(out), redirect_stderr(io.StringIO()), suppress(SystemExit):
        import_module("tui.cli").main(shlex.split(line))
    return out.buffer.getvalue().decode()


def parameters(function):
    """Each as [name, kind, is it required], in order."""
    with suppress(TypeError, ValueError):
        found = inspect.signature(function).parameters.values()
        return [[p.name, p.kind.name, p.default is p.empty] for p in found]
    return []


def python_name(thing):
    if not inspect.isclass(thing):
        return {"parameters": parameters(thing) if inspect.isfunction(thing) else []}
    if issubclass(thing, enum.Enum):
        return {"members": {f"{one.name}={one.value}": [] for one in thing}}
    own = [base for base in thing.__mro__ if base.__module__.startswith(("domain", "sessions"))]
    names = {name for base in own for name in vars(base) if not name.startswith("_")}
    if dataclasses.is_dataclass(thing):
        names |= {field.name for field in dataclasses.fields(thing)}
    members = {name: getattr(thing, name, None) for name in sorted(names)}
    return {
        "parameters": parameters(thing),
        "bases": [base.__name__ for base in thing.__mro__ if issubclass(base, Exception)],
        "members": {
            name: parameters(member) if inspect.isroutine(member) else []
            for name, member in members.items()
        },
    }


def python_names():
    homes = {package: import_module(package).__all__ for package in PACKAGES}
    homes |= {module: names.split() for module, names in DOCUMENTED.items()}
    return {
        f"{module}:{name}": python_name(getattr(import_module(module), name))
        for module, names in homes.items()
        for name in names
    }


def flags(command):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][-a-z]*", call(f"{command} --help"))))


def model_inputs():
    import domain

    models = (domain.get_model(entry.id) for entry in domain.CATALOGUE)
    return {
        model.id: {spec.name: [spec.required, list(spec.choices)] for spec in model.inputs}
        for model in models
    }


def key_paths(document, path=""):
    if isinstance(document, dict):
        for key, value in document.items():
            yield f"{path}.{key}"
            yield from key_paths(value, f"{path}.{key}")
    elif isinstance(document, list):
        for item in document:
            yield from key_paths(item, f"{path}[]")


def write_inputs():
    weeks = list(enumerate(COUNTS, 1))
    bugs = (
        f"A-{n},Bug,High,2026-{1 + n // 9:02}-{1 + n % 9 * 3:02} 10:00,{closed},1.{n // 20},"
        f"2026-0{1 + n // 20 * 3}-01\n"
        for n, closed in enumerate(["2026-05-20 10:00", ""] * 20)
    )
    files = {
        "counts.csv": "Week,Defects found\n" + "".join(f"{week},{n}\n" for week, n in weeks),
        "effort.csv": "T,FC,E,Fixed\n" + "".join(f"{w},{n},{9 + w % 3},{n}\n" for w, n in weeks),
        "times.csv": "FT\n" + "".join(f"{n * n}\n" for n in range(1, 41)),
        "stages.csv": "tests,failures\n60,2\n60,1\n",
        "bugs.csv": "Key,Type,Priority,Created,Resolved,Version,Release date\n" + "".join(bugs),
        "junit.xml": '<testsuite><testcase name="a"/></testsuite>',
        "mean.py": "def mean(xs): return sum(xs) / len(xs)\n",
        "new.toml": 'format = 1\ntitle = "Other"\n',
    }
    for name, text in files.items():
        Path(name).write_text(text)
    shutil.copy(FIXTURES / "format-1.toml", "old.toml")
    shutil.copy(FIXTURES / "release-1.1.toml", ".")


def json_keys(line):
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_inputs()
        lines = call(f"{line} --json").strip()
    documents = [lines] if lines.startswith("{\n") else lines.splitlines()
    return sorted({path for text in documents for path in key_paths(json.loads(text))})


if __name__ == "__main__":
    surface = {
        "python": python_names(),
        "flags": {command: flags(command) for command in ("", *COMMANDS.split())},
        "inputs": model_inputs(),
        "json": {line: json_keys(line) for line in JSON_COMMANDS},
    }
    parts = (
        f' "{part}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n }"
        for part, entries in surface.items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
