import copy
import json
import random

import pytest

import fogsmith
from fogsmith.emit.c import detector_sources
from fogsmith.methods import METHODS
from fogsmith.model.storage import MAX_BYTES, encode

ODD = [None, True, -1, 0, 1, 2**31, -(2**70), 1e308, 1e-320, "", "x */", [], {}, [[]], [1, 2, 3]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_model_survives_saving_and_an_editor(stored, tmp_path, encoding):
    model = stored("trees")
    text = json.dumps(json.loads(encode(model)), indent=1, sort_keys=True)
    (tmp_path / "m.json").write_text(text, encoding=encoding, newline="\r\n")
    assert fogsmith.load_model(tmp_path / "m.json") == model
    assert fogsmith.load_model(tmp_path / "m.json").identity == model.identity


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "damaged"),
        (b"\x80\x04pickle", "damaged"),
        (b'{"format_version": 1}', "missing required field"),
        (b'{"format_version": 3, "new": 1}', "Upgrade fogsmith"),
        (b'{"format_version": 1, "x": ' + b"[" * 100_000, "damaged"),
        (None, "limit of 32 MB"),
    ],
    ids=range(6),
)
def test_a_damaged_model_is_refused_with_its_cause(tmp_path, content, cause):
    path = tmp_path / "m.json"
    path.write_bytes(b" " * (MAX_BYTES + 1) if content is None else content)
    with pytest.raises(fogsmith.InputError, match=f"m.json: .*{cause}"):
        fogsmith.load_model(path)


def mutate(node, rng):
    """Replaces or removes one value, somewhere below `node`."""
    key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
    if isinstance(node[key], dict | list) and node[key] and rng.random() < 0.85:
        mutate(node[key], rng)
    elif rng.random() < 0.15:
        del node[key]
    else:
        node[key] = copy.deepcopy(rng.choice(ODD))


@pytest.mark.parametrize("method", METHODS)
def test_a_fuzzed_model_gives_code_or_a_clear_error(stored, tmp_path, method):
    rng, path, refused = random.Random(method), tmp_path / "m.json", 0
    sound = encode(stored(method))
    for _ in range(250):
        document = json.loads(sound)
        mutate(document["detector"] if rng.random() < 0.7 else document, rng)
        path.write_text(json.dumps(document))
        try:
            assert detector_sources(fogsmith.load_model(path))
        except fogsmith.InputError as error:
            assert str(error).startswith(str(path))
            refused += 1
    assert 50 < refused < 250
