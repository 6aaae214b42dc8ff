"""What a report shows of each oscillating water column."""

from engine.devices.device import Device
from engine.devices.lookup import at_scale, unsuited_to
from engine.devices.owc.family import compare_dampings
from engine.devices.owc.family_tables import monthly_table, summary_table, verdict
from engine.progress import Progress, part
from engine.project.project import Project
from engine.project.site import Site
from ui.tabs.figures import Item
from ui.tabs.owc import family_charts
from ui.tabs.owc.chamber_charts import chamber_figures


def report_items(project: Project, site: Site, progress: Progress) -> list[Item]:
    devices = [device for device in project.devices if len(device.matrices) > 1 or device.chamber]
    items: list[Item] = []
    for number, device in enumerate(devices):
        step = part(progress, number / len(devices), (number + 1) / len(devices))
        if unsuited := unsuited_to(at_scale(device), site.depth):
            items.append(f"{device.label} {unsuited}, and is not studied at this site.")
            continue
        items += _family_items(project, site, device, part(step, 0.0, 0.2))
        if device.chamber is not None:
            figures = chamber_figures(site, device, project.settings, part(step, 0.2, 1.0))
            items.append(" ".join(note.text for note in figures.notes))
            items += [chart for chart in (figures.sketch, figures.tuning, figures.sweep) if chart]
    return items


def _family_items(project: Project, site: Site, device: Device, progress: Progress) -> list[Item]:
    family = compare_dampings(site, device, project.settings, progress)
    demand = family.against(project.monthly_demand)
    items: list[Item] = [f"{device.label}: {verdict(family, demand)}", summary_table(family, demand)]
    if family.waves.calendar is None or family.best is None:
        return items
    subtitle = family_charts.family_caption(site, family, project.settings)
    items += [family_charts.energy_chart(family, subtitle, project.monthly_demand)]
    if ratios := family_charts.ratio_chart(family, subtitle):
        items.append(ratios)
    if len(device.matrices) > 1:
        runner_up = next(int(each) for each in (-family.annual_energy).argsort() if each != family.best)
        items.append(family_charts.difference_chart(family, subtitle, family.best, runner_up))
    return [*items, monthly_table(family, demand)]
