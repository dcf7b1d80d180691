"""Every expected list was written out from the rule, token by token."""

import io
import keyword
import tokenize
from collections import Counter
from pathlib import Path

import pytest

from sessions.measuring.languages import language_of
from sessions.measuring.tokens import counted

CASES = {
    "python": (
        'def mean(xs):\n    """Doc."""\n    return sum(xs) / len(xs)  # why',
        "def ( : return ( / (",
        "mean xs sum xs len xs",
    ),
    "c": (
        '#include <a.h>\nint f(char **p) { /* c */ if (p->n >= -1) puts("a\\nb"); i++; }',
        "include int ( char * * { if ( -> >= - ( ; ++ ;",
        '<a.h> f p p n 1 puts "a\\nb" i',
    ),
    "cpp": ("auto x = std::max(a, 'c') << 2; // c", "auto = :: ( , << ;", "x std max a 'c' 2"),
    "csharp": ('var s = a ?? $"x{b}"; f(x => null);', "var = ?? ; ( => ;", 's a $"x{b}" f x null'),
    "go": ("x := <-ch; if x != nil { f(`r`) }", ":= <- ; if != { (", "x ch x nil f `r`"),
    "java": (
        'import a.b.C; /** d */ boolean t = x >>> 2 == 1 && s.equals("q\\"");',
        "import . . ; boolean = >>> == && . ( ;",
        'a b C t x 2 1 s equals "q\\""',
    ),
    "javascript": ("const s = `a${f(b)}c` === d?.e;", "const = === ?. ;", "s `a${f(b)}c` d e"),
    "typescript": ("let n = (a) => a ** 2;", "let = ( => ** ;", "n a a 2"),
    "rust": (
        '/// Doc\nfn f(a: u8) -> bool { a..=b"x"; true }',
        "fn ( : u8 -> bool { ..= ;",
        'f a a b"x" true',
    ),
    "bash": (
        '#!/bin/sh\nif grep -q "a$x/b" \\\n f.txt && true; then n=1; fi',
        "if && ; then = ; fi",
        'grep -q "a$x/b" f.txt true n 1',
    ),
}


@pytest.mark.parametrize("language", CASES)
def test_operators_and_operands(language):
    source, operators, operands = CASES[language]
    expected = Counter(operators.split()), Counter(operands.split())
    assert counted(source + "\n", language) == expected


def test_python_agrees_with_its_own_tokenizer():
    source = Path(tokenize.__file__).with_name("bisect.py").read_text("utf-8") + (
        'x = f"{a!r:>{w}} {b}" + "c" "d"\ny = g(\n    """kept"""\n)\nz **= a[::2] // -1\n'
        'def f():\n    "doc"\n    return None\n'
    )
    operators = operands = 0
    tokens = list(tokenize.generate_tokens(io.StringIO(source).readline))
    starts = (tokenize.INDENT, tokenize.NEWLINE, tokenize.DEDENT)
    inside = 0  # from Python 3.12 an f-string is many tokens
    for before, token in zip([None, *tokens], tokens, strict=False):
        name = tokenize.tok_name[token.type]
        operands += name == "FSTRING_START" and not inside
        inside += (name == "FSTRING_START") - (name == "FSTRING_END")
        acts = keyword.iskeyword(token.string) and token.string not in ("None", "True", "False")
        is_doc = name == "STRING" and (before is None or before.type in starts)
        if not inside:
            operators += acts or (name == "OP" and token.string not in ")]}")
            operands += name in ("NAME", "NUMBER", "STRING") and not acts and not is_doc
    assert [found.total() for found in counted(source, "python")] == [operators, operands]


@pytest.mark.parametrize(
    ("name", "head", "language"),
    [
        ("A.PY", b"", "python"),
        ("run", b"#!/usr/bin/env bash\n", "bash"),
        ("run", b"#!/usr/bin/python3.11 -u\n", "python"),
        ("notes.md", b"#!/bin/sh\n", None),
        ("data.json", b"{}", None),
    ],
)
def test_the_language_of_a_file(name, head, language):
    assert language_of(name, head) == language
