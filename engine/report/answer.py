"""The first page of the report: what was found, and what to bear in mind."""

from collections.abc import Iterator

from engine.compare.indicators import DESIGN_RETURN_PERIOD
from engine.compare.pairs import pair_grid
from engine.compare.scores import CRITERIA, Scores, score_sites
from engine.compare.study import Study, listed
from engine.compare.verdict import Finding, best_pairs, best_site, pair_cautions
from engine.report.content import Block, Bullets, Findings, Heading, Paragraph
from engine.report.table import Cell, Table, figure

_MOST_SITES = 7
_MOST_CAUTIONS = 6


def answer_blocks(study: Study) -> Iterator[Block]:
    if not study.candidates:
        yield Paragraph("The project has no site that can be assessed, so no site or device is recommended.")
        if study.project.region and study.project.region.maps:
            yield Paragraph("The most promising places on the screened coast are under Regional screening.")
        yield Bullets(study.refused[:_MOST_CAUTIONS])
        return
    scores, pairs = score_sites(study), best_pairs(study)
    yield Heading("The answer", 2)
    yield from (Findings(row) for row in ((*best_site(scores), *_resource(study)), pairs) if row)
    if study.project.devices and not pairs:
        yield Paragraph("No device can be named: none both suits an eligible site and gives energy there.")
    if len(scores.candidates) > 1:
        yield Paragraph(_score_sentence(scores))
    yield summary_table(study, scores)
    if cautions := _cautions(study, pairs):
        yield Heading("Bear in mind", 2)
        yield Bullets(cautions)


def _resource(study: Study) -> Iterator[Finding]:
    if eligible := [each for each in study.candidates if each.eligible]:
        richest = max(eligible, key=lambda each: each.figure("exploitable_energy"))
        question = "Most exploitable wave energy" if len(eligible) > 1 else "Exploitable wave energy"
        yield Finding(question, richest.label, f"{figure(richest.figure('exploitable_energy'))} MWh/m a year")


def _score_sentence(scores: Scores) -> str:
    weights = ", ".join(f"{n.lower()} {w:.3g} %" for n, w in zip(CRITERIA, scores.weights, strict=True))
    unbeaten = [
        each.site.label for each, kept in zip(scores.candidates, scores.unbeaten, strict=True) if kept
    ]
    if len(unbeaten) == 1:
        return f"The score weighs {weights}. {unbeaten[0]} leads on all three, whatever the weights."
    if scores.unbeaten.all():
        return f"The score weighs {weights}. No site beats another on all three, so the weights decide."
    return f"The score weighs {weights}. No site beats these on all three: {listed(unbeaten)}."


def summary_table(study: Study, scores: Scores) -> Table:
    """The leading sites, each with the suited device that gives it the most energy."""
    totals = dict(zip(scores.candidates, scores.totals.tolist(), strict=True))
    order = [*scores.candidates, *(each for each in study.candidates if not each.eligible)]
    grid = pair_grid(study)
    rows = []
    for each in order[:_MOST_SITES]:
        column = study.candidates.index(each)
        suited = (cell for cell in grid.ranked_cells if cell[1] == column and not grid.unsuited[cell])
        best = max((grid.pair(*cell).result for cell in suited), key=lambda y: y.energy(), default=None)
        row: dict[str, Cell] = {
            "Site": each.label,
            "Score": totals.get(each) if len(totals) > 1 else None,
            "Depth (m)": each.figure("depth"),
            "Mean power (kW/m)": each.figure("mean_power"),
            "Exploitable energy (MWh/m a year)": each.figure("exploitable_energy"),
            f"{DESIGN_RETURN_PERIOD}-year Hs (m)": each.figure("design_hs"),
            "Device with most energy": best.device.label if best else "–",
            "Its annual energy (MWh)": best.energy() if best else None,
            "Its capacity factor (%)": best.capacity_factor_pct() if best else None,
        }
        rows.append(row)
    columns = [name for name in rows[0] if name == "Site" or any(figure(row[name]) != "–" for row in rows)]
    title = (
        "The sites in brief" if len(order) == len(rows) else f"The first {len(rows)} of {len(order)} sites"
    )
    muted = frozenset(number for number, each in enumerate(order[:_MOST_SITES]) if not each.eligible)
    return Table(title, columns, [[row[name] for name in columns] for row in rows], muted=muted)


def _cautions(study: Study, pairs: tuple[Finding, ...]) -> list[str]:
    cautions = []
    if synthetic := [each.site.label for each in study.candidates if each.site.source.synthetic]:
        cautions.append(f"Synthetic sea states, which describe no real place: {listed(synthetic)}.")
    cautions += [note.text for note in study.notes[:_MOST_CAUTIONS]]
    if more := study.notes[_MOST_CAUTIONS:]:
        cautions.append(f"Also: {', '.join(dict.fromkeys(note.short for note in more))}. See Assumptions.")
    cautions += [text for finding in pairs if finding.pair for text in pair_cautions(finding.pair)]
    if short := [each.site.label for each in study.candidates if each.figure("years") < 9.95]:
        cautions.append(f"Under ten years of data, so the long-term mean may differ: {listed(short)}.")
    if pairs and all((device.availability, device.losses) == (1, 0) for device in study.project.devices):
        cautions.append("Device figures allow for no downtime and no losses.")
    return list(dict.fromkeys(cautions))
