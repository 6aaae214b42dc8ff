# PyInstaller's recipe, run by installer/freeze.py. Its arguments: the script to freeze, and a scratch folder.
import sys
from pathlib import Path

sys.path.insert(0, str(Path(SPECPATH).parent))

from PyInstaller.utils.hooks import copy_metadata

from installer import contents, icons, macos, notices, windows
from installer.bootstrap import ROOT

script, scratch = map(Path, sys.argv[1:])
is_waveyield = script == ROOT / "main.py"  # and not the start-up benchmark's bare window
hooks = [Path(SPECPATH) / "hooks" / "host_libraries.py"] if sys.platform == "linux" else []
if windows.is_wine():
    hooks.append(Path(SPECPATH) / "hooks" / "under_wine.py")

# xarray and dask ask for these packages' versions and entry points at run time.
records = [
    entry
    for name in ("dask", "h5netcdf", "h5py", "numpy", "pandas", "scipy", "xarray")
    for entry in copy_metadata(name)
]
analysis = Analysis(
    [str(script)],
    pathex=[str(ROOT)],
    hiddenimports=contents.own_modules() + contents.NAMED_MODULES if is_waveyield else [],
    datas=contents.own_data() + records if is_waveyield else [],
    excludes=contents.EXCLUDED_MODULES,
    runtime_hooks=[str(hook) for hook in hooks],
)
binaries, data = contents.trimmed(analysis.binaries, analysis.datas)
data.append(notices.write_list(scratch, binaries))
archive = PYZ(analysis.pure)


def program(name, **options):
    return EXE(
        archive,
        analysis.scripts,
        name=name,
        exclude_binaries=True,
        contents_directory=contents.FILES_FOLDER,
        upx=False,
        **options,
    )


if sys.platform == "win32":
    (scratch / "waveyield.ico").write_bytes(icons.ico())
    look = {"icon": str(scratch / "waveyield.ico"), "version": windows.version_resource()}
    programs = [program("waveyield", **look), program(contents.WINDOW_PROGRAM, console=False, **look)]
else:
    programs = [program("waveyield", console=sys.platform != "darwin")]
folder = COLLECT(*programs, binaries, data, name="WaveYield", upx=False)

if sys.platform == "darwin":
    (scratch / "waveyield.icns").write_bytes(icons.icns())
    BUNDLE(folder, name="WaveYield.app", icon=str(scratch / "waveyield.icns"), **macos.BUNDLE)
