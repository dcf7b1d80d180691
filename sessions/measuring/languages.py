"""The programming languages that are counted, and how a file tells which it is in."""

import re
from pathlib import PurePath

# Pygments' name of each lexer, and the endings that it takes. Data and prose are not code.
_ENDINGS = {
    "c": "c",
    "cpp": "h cc cpp cxx c++ hh hpp hxx h++ ipp inl",
    "csharp": "cs",
    "go": "go",
    "java": "java",
    "javascript": "js mjs cjs",
    "jsx": "jsx",
    "typescript": "ts mts cts",
    "tsx": "tsx",
    "python": "py pyi pyw",
    "rust": "rs",
    "bash": "sh bash ksh zsh",
    "ada": "adb ads",
    "cuda": "cu cuh",
    "dart": "dart",
    "elixir": "ex exs",
    "erlang": "erl hrl",
    "fortran": "f90 f95 f03",
    "groovy": "groovy",
    "haskell": "hs",
    "julia": "jl",
    "kotlin": "kt kts",
    "lua": "lua",
    "ocaml": "ml mli",
    "perl": "pl pm",
    "php": "php",
    "powershell": "ps1 psm1",
    "r": "r",
    "ruby": "rb",
    "scala": "scala",
    "swift": "swift",
    "zig": "zig",
}
_BY_ENDING = {f".{ending}": name for name, words in _ENDINGS.items() for ending in words.split()}
_INTERPRETER = re.compile(rb"#![^\n]*?\b((?:ba|da|k|z)?sh|python|node|perl|ruby)[\d.]*(?:\s|$)")

_USUAL = "<<= >>= == != <= >= += -= *= /= %= &= |= ^= << >> -> ..."
_C_LIKE = "++ -- && || ::"
_SCRIPT = f"{_C_LIKE} >>>= === !== >>> **= &&= ||= ??= ** => ?? ?."
_MORE_SIGNS = {
    "python": "**= //= ** // := @=",
    "cpp": f"{_C_LIKE} <=> ->* ##",
    "c": f"{_C_LIKE} ##",
    "go": f"{_C_LIKE} &^= &^ := <-",
    "rust": "&& || :: ..= .. =>",
    "bash": "&& || [[ ]] (( )) ;; <<< >& =~",
}


def language_of(name: str, head: bytes) -> str | None:
    """By the file's ending, or by the `#!` line of one that has none."""
    ending = PurePath(name).suffix.lower()
    if ending:
        return _BY_ENDING.get(ending)
    match = _INTERPRETER.match(head)
    if not match:
        return None
    program = match[1].decode()
    if program.endswith("sh"):
        return "bash"
    if program == "node":
        return "javascript"
    return program


def long_signs(language: str) -> list[str]:
    """Its operators of several characters, the longest first. Most lexers split them up."""
    return sorted(f"{_USUAL} {_MORE_SIGNS.get(language, _SCRIPT)}".split(), key=len, reverse=True)
