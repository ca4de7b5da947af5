"""The function, the command and the study file of each table agree with its request."""

import dataclasses
import inspect

import pytest

import gpurel as gr
from gpurel._cli.parser import parser
from gpurel._engine.simulator import Options
from gpurel._studies import schema

COMMANDS = {
    "critical_values": "critical gini --n 5",
    "power": "power gini --n 5 --against weibull:2",
    "accuracy": "accuracy cre --n 5 --against weibull:2",
    "bootstrap": "bootstrap times.csv -s cre",
}


def defaults(kind):
    return {field.name: field.default for field in dataclasses.fields(schema.KINDS[kind].request)}


@pytest.mark.parametrize("kind", schema.KINDS)
def test_a_function_takes_the_fields_of_its_request(kind):
    parameters = inspect.signature(getattr(gr, kind)).parameters.values()
    assert defaults(kind) == {
        p.name: dataclasses.MISSING if p.default is p.empty else p.default
        for p in parameters
        if p.name not in Options.__annotations__
    }


@pytest.mark.parametrize("kind", schema.KINDS)
def test_a_command_fills_its_request_with_the_same_defaults(kind):
    given = vars(parser().parse_args(COMMANDS[kind].split()))
    assert defaults(kind).keys() - given.keys() <= {"data"}
    for name, default in defaults(kind).items():
        if default is not dataclasses.MISSING:
            assert str(given.get(name, default)) == str(default), name


def test_a_request_is_never_filled_in_part():
    with pytest.raises(KeyError, match="alpha"):
        schema.KINDS["critical_values"].request.pick({"statistics": "gini", "n": 5, "level": 0.1})


@pytest.mark.parametrize("kind", schema.KINDS)
def test_a_study_can_fill_every_field(kind):
    keys = schema.KINDS[kind]
    assert sorted(keys.fields.values()) == sorted(defaults(kind))
    required = {name for name, default in defaults(kind).items() if default is dataclasses.MISSING}
    assert set(keys.required.values()) == required


def test_every_key_of_format_1_is_still_read():
    hypothesis = "statistics n alpha alternative method null censoring"
    released = {
        "critical_values": hypothesis,
        "power": f"distributions {hypothesis}",
        "accuracy": "statistics distributions n true_value coverage confidence_level n_bootstrap "
        "censoring",
        "bootstrap": "data statistics method confidence_level alternative simultaneous parametric "
        "block",
    }
    for kind, keys in released.items():
        assert set(keys.split()) <= schema.KINDS[kind].fields.keys()
    reading = {"time", "event", "failure", "count", "sheet", "decimal", "encoding", "skip"}
    assert reading <= schema.READING.keys()
    assert set(schema.READING.values()) <= inspect.signature(gr.read_lifetimes).parameters.keys()
