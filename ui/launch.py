"""The entry point: the window, or a command."""

import argparse
import io
import os
import sys
from pathlib import Path

from engine.version import VERSION
from ui.commands import COMMANDS, run_command


def main(words: list[str] | None = None) -> int:
    # Before NumPy loads: on a busy machine, BLAS threads double the time of small matrix products.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = sys.argv[1:] if words is None else words
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe's code page lacks some of the symbols in the tables.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    if words and words[0] in COMMANDS:
        try:
            return run_command(words[0], words[1:])
        except KeyboardInterrupt:
            return 130
    arguments = _parser().parse_args(words)
    if arguments.self_test:
        from ui.self_test import run_self_test

        return run_self_test()
    from ui.application import run_window

    return run_window(arguments.files, arguments.example)


def _parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:<10}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "waveyield",
        description="Choose a wave energy site and converter. Without a command, opens the window.",
        epilog=f"commands (waveyield COMMAND --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a project, or wave files")
    parser.add_argument("--example", action="store_true", help="open the synthetic example")
    parser.add_argument("--self-test", action="store_true", help="check that this installation works")
    parser.add_argument("--version", action="version", version=f"WaveYield {VERSION}")
    return parser
