"""The report's account of its methods, as far as the project uses them."""

import tomllib
from collections.abc import Iterator
from importlib.resources import files

from engine.compare.extremes import Extremes
from engine.compare.study import Study
from engine.report.content import Block, Bullets, Heading, Paragraph


def method_blocks(study: Study) -> Iterator[Block]:
    project = study.project
    used = {
        "always": True,
        "devices": bool(project.devices),
        "scores": len(study.candidates) > 1,
        "extremes": any(isinstance(each.survival, Extremes) for each in study.candidates),
        "costs": any(device.costs for device in project.devices),
        "owc": any(device.chamber for device in project.devices),
        "nearshore": project.nearshore is not None,
        "region": project.region is not None,
    }
    text = tomllib.loads((files("resources") / "report" / "methods.toml").read_text("utf-8"))
    methods = [method for method in text["method"] if used[method["when"]]]
    for method in methods:
        yield Paragraph(" ".join(method["text"].split()), method["title"])
    yield Heading("References", 2)
    yield Bullets(sorted({text["reference"][key] for method in methods for key in method["cites"]}))
    sources: dict[str, list[str]] = {}
    for device in project.devices:
        sources.setdefault(device.source or "No source is recorded.", []).append(device.name)
    if sources:
        yield Heading("Sources of the device matrices", 2)
        yield Bullets([f"{', '.join(names)}: {source}" for source, names in sources.items()])
