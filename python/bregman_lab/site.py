"""The built site, which the wheel carries."""

import json
from functools import cache
from pathlib import Path
from typing import TypedDict

FOLDER = Path(__file__).parent / "static"
MAIN_SCRIPT = "bregman-lab.js"


class Manifest(TypedDict):
    """See www/engine/host.ts."""

    assets: dict[str, list[str] | None]
    lessons: dict[str, str]


@cache
def manifest() -> Manifest:
    script = (FOLDER / "assets/manifest.js").read_text("ascii")
    read: Manifest = json.loads(script.partition('["manifest"]=')[2].rstrip(";\n"))
    return read


def asset_path(name: str) -> str:
    return f"assets/{name}.js"


def script(path: str) -> bytes | None:
    """The main script or an asset. The browser names it, so no other path is read."""
    if path != MAIN_SCRIPT and path not in map(asset_path, manifest()["assets"]):
        return None
    return (FOLDER / path).read_bytes()
