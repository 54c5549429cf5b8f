"""Edits a build folder as someone would who then also updates its manifest."""

import hashlib
import json
import re

from fogsmith.verification.text.fingerprints import fingerprint


def edit(folder, name, pattern, replacement, *, count=1, forged=False):
    """`forged` updates the fingerprint too, so that the file claims to be from another release."""
    text, changes = re.subn(pattern, replacement, (folder / name).read_text(), count=count)
    assert changes, pattern
    put(folder, name, text.encode(), forged=forged)


def put(folder, name, content, *, forged=False):
    (folder / name).write_bytes(content)
    manifest = json.loads((folder / "manifest.json").read_text())
    manifest["outputs"][name] = hashlib.sha256(content).hexdigest()
    if forged:
        manifest["fingerprints"][name] = fingerprint(name, content)
        manifest["versions"]["fogsmith"] = "99"
    (folder / "manifest.json").write_text(json.dumps(manifest))


def plus_one(match):
    return f"{match[1]}{int(match[2]) + 1}"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
