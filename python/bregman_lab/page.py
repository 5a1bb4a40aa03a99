"""One HTML file that runs an experiment offline. www/share/single-file.ts writes the same from the page."""

import base64
import html
import json
import re
import zlib

from . import site
from .scenario import Files, Scenario


def single_file(scenario: Scenario | None, lesson: str | None, files: Files, theme: str | None) -> str:
    manifest = site.manifest()
    text = json.dumps(scenario)
    kind = manifest["lessons"][lesson] if lesson else ((scenario or {}).get("problem") or {}).get("kind")
    assets = [
        site.asset_path(name)
        for name, kinds in manifest["assets"].items()
        if kinds is None or kind in kinds or f'"builtin:{name}"' in text
    ]
    scripts = [_file_asset(name, file.content) for name, file in files.items()]
    scripts += [(site.FOLDER / path).read_text("ascii") for path in [*assets, site.MAIN_SCRIPT]]
    attributes = {"scenario": text if scenario else None, "lesson": lesson, "theme": theme}
    tag = "".join(f' {name}="{html.escape(value)}"' for name, value in attributes.items() if value)
    title = ((scenario or {}).get("lesson") or {}).get("title") or "Bregman Lab"
    lines = [
        "<!doctype html>",
        '<html lang="en">',
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta name="color-scheme" content="light dark">',
        f"<title>{html.escape(str(title))}</title>",
        '<link rel="icon" href="data:,">',
        "<style>body { margin: 0 }</style>",
        f"<bregman-lab page embed{tag}><noscript>Bregman Lab needs JavaScript.</noscript></bregman-lab>",
        *map(_inline, scripts),
        "</html>\n",
    ]
    return "\n".join(lines)


def _file_asset(name: str, content: bytes) -> str:
    packed = base64.b64encode(zlib.compress(content)).decode()
    return f'(globalThis.bregmanLabAssets??={{}})[{json.dumps(f"file:{name}")}]="{packed}";'


def _inline(source: str) -> str:
    """What would end the script early occurs only in strings and patterns, where an escape means the same."""
    return "<script>" + re.sub(r"<(?=!--|/?script)", r"\\x3C", source, flags=re.IGNORECASE) + "</script>"
