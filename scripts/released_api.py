"""Prints Rust code that uses every public name of the crate in this folder, with its exact signature.

Saved as tests/released/api.rs, it compiles only while nothing has been removed, changed, or made
required. At a release, run this from the repository's root to add that release's names:

    python3 scripts/released_api.py > tests/released/api.rs
"""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]
TARGET = "target/released-api"
RUSTDOC = ["-Zunstable-options", "--output-format=json", "--document-hidden-items"]
subprocess.run(
    ["cargo", "rustdoc", "-q", "--lib", "--target-dir", TARGET, "--", *RUSTDOC],
    env={**os.environ, "RUSTC_BOOTSTRAP": "1"},
    check=True,
)
CRATE = json.loads(Path(TARGET, "doc/bregman_lab.json").read_text())

# Traits of other crates that a user's code may rely on, beside the crate's own.
FOREIGN = {"Send", "Sync", "Clone", "Copy", "Default", "Debug", "Display", "PartialEq", "Eq", "PartialOrd", "Ord"}
FOREIGN |= {"Serialize", "Error", "From", "Add", "Sub", "Mul", "Neg", "GlobalAlloc"}
# rustdoc gives the path at which an item is defined, which may be private.
PUBLIC = {
    "Debug": "std::fmt::Debug",
    "Display": "std::fmt::Display",
    "Error": "std::error::Error",
    "GlobalAlloc": "std::alloc::GlobalAlloc",
    "Serialize": "serde::Serialize",
    "DrawingBackend": "plotters::prelude::DrawingBackend",
    "Value": "serde_json::Value",
    "Map": "serde_json::Map",
    "Arc": "std::sync::Arc",
    "Cow": "std::borrow::Cow",
    "Duration": "std::time::Duration",
    "PathBuf": "std::path::PathBuf",
    **{name: f"std::ops::{name}" for name in ("Add", "Sub", "Mul", "Neg", "Range")},
}


def items(ids: list[int | None]) -> list[Json]:
    return [CRATE["index"][str(i)] for i in ids if str(i) in CRATE["index"]]


def members(module: Json, path: str) -> Iterator[tuple[str, Json]]:
    """Every item below `module`, under each of its public paths."""
    for child in items(module["inner"]["module"]["items"]):
        use = child["inner"].get("use")
        for item in items([use["id"]]) if use else [child]:
            own = path if use and use["is_glob"] else f"{path}::{(use or item)['name']}"
            yield own, item
            if "module" in item["inner"]:
                yield from members(item, own)


NAMED = sorted(dict(members(items([CRATE["root"]])[0], "lab")).items())
PATHS = {item["id"]: path for path, item in reversed(NAMED)}


def named(path: Json, this: str) -> str:
    last = path["path"].rpartition("::")[2]
    if path["id"] not in PATHS and items([path["id"]]) and "type_alias" in items([path["id"]])[0]["inner"]:
        return spell(items([path["id"]])[0]["inner"]["type_alias"]["type"], this)
    name, arguments = PATHS.get(path["id"]) or PUBLIC.get(last, last), path["args"] or {}
    if call := arguments.get("parenthesized"):
        return f"{name}({', '.join(spell(each, this) for each in call['inputs'])}){output(call, this)}"
    angled = arguments.get("angle_bracketed", {"args": [], "constraints": []})
    parts = [each.get("lifetime") or spell(each["type"], this) for each in angled["args"]]
    parts += [f"{each['name']} = {spell(each['binding']['equality']['type'], this)}" for each in angled["constraints"]]
    return f"{name}<{', '.join(parts)}>" if parts else name


def bounds(listed: list[Json], this: str) -> str:
    traits = [each["trait_bound"] for each in listed if "trait_bound" in each]
    names = [("?" if each["modifier"] == "maybe" else "") + named(each["trait"], this) for each in traits]
    return " + ".join(names + [each["outlives"] for each in listed if "outlives" in each])


def output(signature: Json, this: str) -> str:
    return f" -> {spell(signature['output'], this)}" if signature["output"] else ""


def spell(given: Json, this: str) -> str:
    """A type as source text, with `this` for Self."""
    ((kind, inner),) = given.items()
    match kind:
        case "primitive" | "generic":
            return this if inner == "Self" else inner
        case "resolved_path":
            return named(inner, this)
        case "borrowed_ref":
            lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
            return f"&{lifetime}{'mut ' * inner['is_mutable']}{spell(inner['type'], this)}"
        case "slice":
            return f"[{spell(inner, this)}]"
        case "array":
            return f"[{spell(inner['type'], this)}; {inner['len']}]"
        case "tuple":
            return f"({''.join(spell(each, this) + ',' for each in inner)})"
        case "dyn_trait":
            return f"(dyn {' + '.join(named(each['trait'], this) for each in inner['traits'])})"
        case "impl_trait":
            return f"impl {bounds(inner, this)}"
        case "qualified_path":
            return f"<{spell(inner['self_type'], this)} as {named(inner['trait'], this)}>::{inner['name']}"
        case "function_pointer":
            return f"fn({', '.join(spell(each, this) for _, each in inner['sig']['inputs'])}){output(inner['sig'], this)}"
    raise ValueError(f"cannot spell {given}")


def header(name: str, function: Json, this: str, keep_self: bool) -> str:
    """A function's signature, with its arguments called a0, a1, …"""
    generics = []
    for each in function["generics"]["params"]:
        kind = each["kind"].get("type")
        if not kind or not kind["is_synthetic"]:
            generics.append(each["name"] + (f": {bounds(kind['bounds'], this)}" if kind else ""))
    inputs = [[f"a{at}", spell(each, this)] for at, (_, each) in enumerate(function["sig"]["inputs"])]
    returns = output(function["sig"], this)
    if inputs and function["sig"]["inputs"][0][0] == "self":
        if keep_self:
            inputs[0][0] = "self"
        elif inputs[0][1].startswith("&") and "&'" not in inputs[0][1][:2]:
            # Without `self`, what it returns must be tied to the first argument by name.
            generics.insert(0, "'s")
            inputs[0][1] = "&'s " + inputs[0][1][1:]
            returns = returns.replace("&'", "\0").replace("&", "&'s ").replace("\0", "&'").replace("'_", "'s")
    arguments = ", ".join(f"{argument}: {spelt}" for argument, spelt in inputs)
    return f"fn {name}<{', '.join(generics)}>({arguments}){returns}".replace("<>", "")


def call(path: str, function: Json, this: str) -> str:
    arguments = ", ".join(f"a{at}" for at in range(len(function["sig"]["inputs"])))
    if not arguments and (generics := [each["name"] for each in function["generics"]["params"]]):
        # With no argument to infer them from, the types must be named.
        path += f"::<{', '.join(generics)}>"
    qualifier = "const " if function["header"]["is_const"] else ""
    return f"const _: () = {{ {qualifier}{header('f', function, this, False)} {{ {path}({arguments}) }} }};"


def is_closed(item: Json) -> bool:
    return "non_exhaustive" not in json.dumps(item["attrs"])


def pattern(path: str, kind: Any, closed: bool) -> str:
    """A match arm that binds each public field and checks its type. It is exhaustive where a user's may be."""
    shape = next(iter(kind.values())) if isinstance(kind, dict) else []
    ids = shape["fields"] if isinstance(shape, dict) else shape
    fields = items(ids)
    hidden = len(fields) < len(ids) or (isinstance(shape, dict) and shape["has_stripped_fields"])
    parts = [f"{field['name']}: a{at}" for at, field in enumerate(fields)] + [".."] * (hidden or not closed)
    types = [spell(field["inner"]["struct_field"], path) for field in fields]
    return f"{path} {{ {', '.join(parts)} }} => {{ {''.join(f'let _: {each} = a{at}; ' for at, each in enumerate(types))}}}"


def uses(path: str, item: Json) -> Iterator[str]:
    ((kind, inner),) = item["inner"].items()
    yield f"use {path} as _;" if kind not in ("function", "constant") else ""
    if PATHS[item["id"]] != path and kind in ("struct", "enum", "trait"):
        return
    if kind == "function":
        yield call(path, inner, "")
    elif kind == "constant":
        yield f"const _: {spell(inner['type'], '')} = {path};"
    elif kind == "trait":
        for probe in ("Least", "Most"):
            parts = []
            for member in items(inner["items"]):
                ((what, body),) = member["inner"].items()
                if what == "function" and (probe == "Most" or not body["has_body"]):
                    parts.append(f"{header(member['name'], body, 'Self', True)} {{ todo!() }}")
            if all("function" in member["inner"] for member in items(inner["items"])):
                yield f"impl {path} for {probe} {{ {' '.join(parts)} }}"
        yield f"const _: Option<&dyn {path}> = None;" if inner["is_dyn_compatible"] else ""
    elif kind in ("struct", "enum"):
        lifetimes = ", ".join("'static" for _ in inner["generics"]["params"])
        this = f"{path}<{lifetimes}>" if lifetimes else path
        if kind == "struct":
            arms = [pattern(path, inner["kind"], is_closed(item))]
        else:
            variants = items(inner["variants"])
            arms = [pattern(f"{path}::{each['name']}", each["inner"]["variant"]["kind"], is_closed(each)) for each in variants]
            arms += ["_ => {}"] * (not is_closed(item))
        yield f"const _: () = {{ fn f<'a>(a: {this.replace(chr(39) + 'static', chr(39) + 'a')}) {{ match a {{ {' '.join(arms)} }} }} }};"
        traits = []
        for block in (each["inner"]["impl"] for each in items(inner["impls"])):
            if not block["trait"]:
                for member in items(block["items"]):
                    own, (what, body) = f"{path}::{member['name']}", next(iter(member["inner"].items()))
                    yield call(own, body, this) if what == "function" else f"const _: {spell(body['type'], this)} = {own};"
            elif not block["blanket_impl"] and not block["is_negative"]:
                if block["trait"]["id"] in PATHS or block["trait"]["path"].rpartition("::")[2] in FOREIGN:
                    source = named(block["trait"], this) if spell(block["for"], this).startswith(path) else ""
                    traits += [source.replace("&[", "&'static [")] * bool(source)
        yield f"const _: () = {{ const fn f<T: {' + '.join(sorted(set(traits)))}>() {{}} f::<{this}>() }};"


print("//! Generated by `scripts/released_api.py`. It compiles while every released name keeps its signature.")
print("#![allow(warnings, clippy::all)]\nuse bregman_lab as lab;\n#[derive(Clone)]\nstruct Least;\n#[derive(Clone)]\nstruct Most;")
print("\n".join(line for path, item in NAMED for line in uses(path, item) if line))
