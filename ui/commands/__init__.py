"""The commands. Each module has `add_arguments(parser)` and `run(arguments) -> Output`."""

import argparse
from importlib import import_module

from engine.errors import InputError

# Name → summary. A command's module is imported only when it is run, which keeps start-up short.
COMMANDS = {
    "inspect": "say what a wave file holds",
    "assess": "assess sites and rank devices",
    "validate": "check a model against a buoy",
    "transfer": "carry offshore waves to nearshore points",
    "owc": "estimate an oscillating water column from its dimensions",
    "screen": "map the power of a gridded hindcast and list its hot spots",
}


def run_command(name: str, words: list[str]) -> int:
    """Run one command and return its exit status."""
    from ui.commands.output import say, show

    module = import_module(f"ui.commands.{name}")
    summary = COMMANDS[name]
    parser = argparse.ArgumentParser(f"waveyield {name}", description=f"{summary[0].upper()}{summary[1:]}.")
    module.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object, unrounded")
    arguments = parser.parse_args(_join_negative_pairs(words))
    try:
        show(module.run(arguments), arguments.json)
    except InputError as error:
        say(f"waveyield {name}: {error}")
        return 2
    return 0


def _join_negative_pairs(words: list[str]) -> list[str]:
    """Let `--point -3.2,-38.4` through: argparse would take the value for a flag."""
    joined: list[str] = []
    for word in words:
        follows_flag = bool(joined) and joined[-1].startswith("--") and "=" not in joined[-1]
        if follows_flag and word[:1] == "-" and word[1:2].isdigit() and ("," in word or ":" in word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
