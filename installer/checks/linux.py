"""Check the .tar.gz and the .deb. This installs and then removes the system's `waveyield` package."""

import os
import subprocess
import sys
from pathlib import Path

from installer.bootstrap import APT, require_programs, root_prefix
from installer.checks.common import exercise, expect, run, scratch_folder

assert sys.platform == "linux"

_SHARE = Path("/usr/share")
_PROJECT_TYPE = "application/x-waveyield-project"
_NOBODY = 65534


def check(archive: Path, package: Path | None = None) -> None:
    require_programs(
        {
            "xvfb-run": "xvfb",
            "xauth": "xauth",
            "desktop-file-validate": "desktop-file-utils",
            "update-mime-database": "shared-mime-info",
        }
    )
    with scratch_folder() as folder:
        run(["tar", "--extract", "--file", archive], folder)
        _exercise_as_user(next(folder.glob("WaveYield-*/waveyield")), folder)
    if package:
        _check_package(package)


def _exercise_as_user(program: Path, folder: Path) -> None:
    """The commands run with no display, and the self-test on a virtual one."""
    user = ["env", "-i", f"HOME={folder}", "PATH=/usr/bin:/bin", "LANG=C.UTF-8"]
    if os.geteuid() == 0:
        os.chown(folder, _NOBODY, _NOBODY)
        user = ["setpriv", f"--reuid={_NOBODY}", f"--regid={_NOBODY}", "--clear-groups", *user]
    exercise([*user, program], folder, [*user, "xvfb-run", "-a", "-s", "-screen 0 1280x720x24", program])


def _check_package(package: Path) -> None:
    try:
        _apt("install", "--reinstall", "--allow-downgrades", "--no-install-recommends", str(package))
        installed = subprocess.check_output(["dpkg", "--listfiles", "waveyield"], text=True).splitlines()
        subprocess.run(["desktop-file-validate", _SHARE / "applications/waveyield.desktop"], check=True)
        expect(_opens_projects(), "the desktop opens .wyp files with WaveYield")
        expect((_SHARE / "icons/hicolor/48x48/apps/waveyield.png").is_file(), "the menu has its icon")
        with scratch_folder() as folder:
            _exercise_as_user(Path("/usr/bin/waveyield"), folder)
    finally:
        _apt("purge", "waveyield")
    left = [path for path in installed if "waveyield" in path and os.path.lexists(path)]
    expect(not left and not _opens_projects(), "removing the package leaves nothing behind")


def _opens_projects() -> bool:
    wanted = {
        "mime/globs2": f"{_PROJECT_TYPE}:*.wyp",
        "applications/mimeinfo.cache": f"{_PROJECT_TYPE}=waveyield.desktop",
    }
    return all(line in (_SHARE / name).read_text(encoding="utf-8") for name, line in wanted.items())


def _apt(*words: str) -> None:
    prefix = root_prefix()
    subprocess.run([*(["sudo"] if prefix is None else prefix), *APT, "-y", *words], check=True)
