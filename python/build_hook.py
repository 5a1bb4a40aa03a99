"""Puts the built site into the wheel, building it first unless BREGMAN_LAB_DIST names one."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PARTS = {"bregman-lab.js": "bregman-lab.js", "assets": "assets", "bin/widget.js": "widget.js"}


class SiteHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("an editable install would lack the site; run `cargo xtask wheel`, and install that")
        built = os.environ.get("BREGMAN_LAB_DIST")
        if built is None:
            if shutil.which("cargo") is None:
                raise RuntimeError("building from source needs Rust (https://rustup.rs); a built wheel does not")
            subprocess.run(["cargo", "xtask", "dist"], cwd=self.root, check=True)
        dist = Path(self.root, built or "dist")
        for source, target in PARTS.items():
            build_data["force_include"][str(dist / source)] = f"bregman_lab/static/{target}"
