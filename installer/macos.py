"""Wrap the frozen .app as a .dmg. Untested: these steps have never been run on a Mac."""

import platform
import shutil
import subprocess
from pathlib import Path

from engine.version import VERSION
from installer import notices
from installer.freeze import DIST

_PROJECT_TYPE = "org.waveyield.project"
BUNDLE = {
    "bundle_identifier": "org.waveyield.WaveYield",
    "version": VERSION,
    "info_plist": {
        "LSMinimumSystemVersion": "14.0",  # as the locked wheels of Qt and scipy require
        "NSHighResolutionCapable": True,
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": "WaveYield project",
                "CFBundleTypeRole": "Editor",
                "CFBundleTypeIconFile": "waveyield.icns",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [_PROJECT_TYPE],
            }
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": _PROJECT_TYPE,
                "UTTypeDescription": "WaveYield project",
                "UTTypeConformsTo": ["public.data"],
                "UTTypeTagSpecification": {"public.filename-extension": ["wyp"]},
            }
        ],
    },
}


def require_tools() -> None:
    if subprocess.run(["xcode-select", "--print-path"], capture_output=True).returncode:
        raise SystemExit("Install Apple's command line tools, then run this again:\n  xcode-select --install")


def wrap(work: Path) -> list[Path]:
    volume = work / "volume"
    shutil.copytree(work / "WaveYield.app", volume / "WaveYield.app", symlinks=True)
    (volume / "Applications").symlink_to("/Applications")
    for name in notices.TEXTS:
        shutil.copy(work / "WaveYield" / name, volume)
    DIST.mkdir(exist_ok=True)
    image = DIST / f"WaveYield-{VERSION}-{platform.machine()}.dmg"
    options = ["-volname", "WaveYield", "-fs", "HFS+", "-format", "UDZO", "-ov"]
    subprocess.run(["hdiutil", "create", *options, "-srcfolder", volume, image], check=True)
    return [image]
