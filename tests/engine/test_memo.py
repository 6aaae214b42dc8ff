import gc
import weakref
from dataclasses import replace

from engine import Breakwater, assess


def test_editing_one_device_or_turning_the_wall_leaves_the_rest_computed(example):
    site, (first, *others) = example.sites[1], example.devices
    before = assess(site, [first, *others])
    after = assess(replace(site, breakwater=Breakwater(200)), [replace(first, count=2), *others])
    assert after.climate is before.climate
    kept = [old is new for old, new in zip(before.yields, after.yields, strict=True)]
    assert kept == [False, *(device.mounting != "breakwater" for device in others)]


def test_results_for_an_old_depth_are_freed_at_once(make_site, example):
    site = make_site([1, 2, 3], te=8, direction=[270, 280, float("nan")], breakwater=Breakwater(270))
    gc.disable()
    try:
        climate = assess(site, example.devices).climate
        old = [weakref.ref(climate), weakref.ref(climate.with_directions())]
        del climate
        assess(replace(site, depth=20.0))
        assert [reference() for reference in old] == [None, None]
    finally:
        gc.enable()
