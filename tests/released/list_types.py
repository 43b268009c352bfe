#!/usr/bin/env python3
"""Reads a parser that `bindwise generate` wrote, and lists its types for `src/languages/`.

Usage: bindwise generate GRAMMAR | list_types.py CRATE
"""

import re
import sys


def on_one_line(code: str) -> str:
    code = re.sub(r"\s+", " ", code.replace("::bindwise_runtime::generated::", "").replace("pub ", ""))
    code = re.sub(r"([(<]) ", r"\1", code)
    return re.sub(r",? ([)>])", r"\1", code).replace(", }", " }").strip()


def wrapped(declaration: str) -> str:
    """Breaks lines between the variants of an enum, and between fields where that is not enough."""
    lines = [" " * 3]
    for part in re.split(r"(?<=[,;]) (?=[A-Z][A-Za-z0-9_]*(?:[ ,;(]|<'i>;))", declaration):
        for piece in [part] if len(part) <= 112 else re.split(r"(?<=,) ", part):
            if len(lines[-1]) + len(piece) >= 120:
                lines.append(" " * 7)
            lines[-1] += " " + piece
    return "\n".join(line for line in lines if line.strip())


def main() -> None:
    types, functions = sys.stdin.read().split("\nconst _: () = {", 1)
    types = re.sub(r"(?m)^\s*//.*\n", "", types)
    declarations = re.findall(r"(?ms)^pub (?:enum|struct) [^\n{]*(?:;$|\{.*?^\}$|\(\n.*?^\);$)", types)
    if len(declarations) != len(re.findall(r"(?m)^pub ", types)):
        sys.exit("error: the input has a public item that is neither an enum nor a struct")
    entries = re.findall(r"impl(?:<'i>)? __rt::EntryPoint for (\w+(?:<'i>)?)", functions)

    print(f"//! The types of `{sys.argv[1]}`, as `list_types.py` lists them.\n")
    print(f"use bindwise::Node;\nuse {sys.argv[1]}::*;\n")
    for keyword in ("enum", "struct"):
        print(f"{keyword}s! {{")
        for declaration in map(on_one_line, declarations):
            if declaration.startswith(keyword):
                print(wrapped(declaration.removeprefix(keyword + " ").removesuffix(";") + ";"))
        print("}\n")
    print("entry_points! {\n" + wrapped(" ".join(entry + ";" for entry in entries)) + "\n}")


if __name__ == "__main__":
    main()
