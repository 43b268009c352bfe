"""Times CPython's parser. src/bin/compare/driver.rs describes the protocol.

`ast.parse` also turns the parser's tree into Python objects, and no public call leaves that out.
"""

import ast
import gc
import sys
import time
from pathlib import Path


def accepts(source: bytes) -> bool:
    try:
        ast.parse(source)
    except (SyntaxError, ValueError, RecursionError):
        return False
    return True


def main() -> None:
    gc.disable()  # trees have no cycles, so reference counts free them
    sources = [Path(path).read_bytes() for path in Path(sys.argv[1]).read_text().splitlines()]
    verdicts = [accepts(source) for source in sources]
    print("".join("1" if verdict else "0" for verdict in verdicts), flush=True)
    accepted = [source for source, verdict in zip(sources, verdicts) if verdict]
    for _ in sys.stdin:
        start = time.process_time()
        for source in accepted:
            ast.parse(source)
        print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main()
