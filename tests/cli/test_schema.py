"""The JSON Schema and the reader accept the same scenes."""

import copy
import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = json.loads((ROOT / "scene/scene.schema.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
EXAMPLES = sorted((ROOT / "examples").glob("*.yaml"))


def mappings(value):
    if isinstance(value, dict):
        yield value
    if isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            if not str(key).startswith("x-"):
                yield from mappings(child)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_both_accept_an_example_and_refuse_it_with_any_unknown_key(risray, example):
    scene = json.loads(json.dumps(yaml.safe_load(example.read_text())))
    VALIDATOR.validate(scene)
    risray.run("check", example)
    for mapping in mappings(scene):
        if "layers" in mapping:  # one sheet is far quicker to design, and has the same keys
            del mapping["layers"][2:]
    for index, _ in enumerate(mappings(scene)):
        changed = copy.deepcopy(scene)
        list(mappings(changed))[index]["surplus"] = 1
        assert not VALIDATOR.is_valid(changed)
        risray.run("check", risray.write(changed), status=2)


def keys_of_the_reader(risray):
    """From the list that comes with an unknown key."""
    message = risray.run("check", risray.write(), status=2).stderr
    return set(re.search("'zzzzzzzz'; choose from (.*)", message)[1].split(", "))


def test_both_know_the_same_keys(risray):
    room, properties = risray.room, SCHEMA["properties"]
    places = [(room, SCHEMA), *((room[key], properties[key]) for key in ("propagation", "map", "study", "placement"))]
    room["repeaters"] = [{"position": [3, 3, 2], "gain": 40, "max_output": 10}]
    room["study"]["variants"] = [{"name": "same"}]
    places.append((room["study"]["variants"][0], properties["study"]["properties"]["variants"]["items"]))
    places += [(room[key][0], properties[key]["items"]) for key in ("transmitters", "receivers", "repeaters", "ris")]
    for mapping, schema in places:
        mapping["zzzzzzzz"] = 1
        assert keys_of_the_reader(risray) == set(schema["properties"])
        del mapping["zzzzzzzz"]
    for owner, key in ((room["ris"][0], "profile"), (room["receivers"][0], "antenna")):
        for schema in SCHEMA["$defs"][key]["anyOf"][1:]:
            owner[key] = {"type": schema["properties"]["type"]["enum"][0], "zzzzzzzz": 1}
            assert keys_of_the_reader(risray) == set(schema["properties"]) - {"name"}
        owner[key] = "metal"
