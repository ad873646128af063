import array
import itertools
import json
import math
from fractions import Fraction
from ipaddress import IPv4Address
from pathlib import Path

import pytest

import cmdwire

PAYLOAD = (
    "01 FE FF FF FF FF FF FF FF FF 00 00 C0 3F 01 05 0A 00 00 07 A7 19 6E C2 A5 FC 68 69 00 00"
    " 02 03 04 02 01 0A 00 14 BE EF"
)
FRAME = bytes.fromhex("02 01 02 28" + PAYLOAD)
FIELDS = {
    "flag": True,
    "small": -2,
    "large": 2**64 - 1,
    "ratio": 1.5,
    "mode": "on",
    "shelves": {0, 2},
    "address": IPv4Address("10.0.0.7"),
    "station": "A7:19:6E:C2:A5:FC",
    "label": "hi",
    "light": {"colour": {"red": 3, "green": 4}},
    "steps": [{"mode": "on", "minutes": 10}, {"mode": "off", "minutes": 20}],
    "key": b"\xbe\xef",
}


def test_every_kind_of_value_is_encoded(oven):
    assert oven.encode("describe", **FIELDS) == FRAME


def test_every_kind_of_value_is_decoded(oven):
    (record,) = oven.decode(FRAME, "host")
    assert record.fields == FIELDS
    assert [type(record.fields[name]) for name in ("flag", "small", "ratio", "key")] == [bool, int, float, bytes]
    assert record.fields["mode"] is oven.types.Mode.ON


def test_a_record_has_its_values_as_an_object_that_encodes_again(oven):
    (record,) = oven.decode(FRAME, "host")
    request, types = record.value, oven.types
    assert request.steps == [types.Step(minutes=10), types.Step(mode=types.Mode.OFF, minutes=20)]
    assert (request.light.name, request.light.value.green, request.extra) == ("colour", 4, None)
    assert oven.encode(request) == FRAME
    assert oven.encode(request, unit=7) == b"\x02\x07" + FRAME[2:]


@pytest.mark.parametrize(
    "other",
    [
        {"mode": 1},
        {"shelves": [2, 0]},
        {"shelves": frozenset({0, 2})},
        {"address": "10.0.0.7"},
        {"key": bytearray(b"\xbe\xef")},
        {"key": memoryview(b"\xbe\x00\xef")[::2]},
        {"key": [0xBE, 0xEF]},
        {"key": array.array("H", [0xBE, 0xEF])},
        {"ratio": Fraction(3, 2)},
        {"light": cmdwire.Choice("colour", {"red": 3, "green": 4})},
        {"steps": ({"minutes": 10}, {"mode": 0, "minutes": 20})},
        {"extra": None},
    ],
    ids=str,
)
def test_other_ways_to_say_a_value(oven, other):
    assert oven.encode("describe", **FIELDS | other) == FRAME


@pytest.mark.parametrize("dark", ["dark", {"dark": None}, cmdwire.Choice("dark", None)])
def test_a_choice_that_holds_nothing(oven, dark):
    frame = bytes.fromhex("02 01 02 26" + PAYLOAD.replace("02 03 04", "00"))
    assert oven.encode("describe", **FIELDS | {"light": dark}) == frame
    (record,) = oven.decode(frame, "host")
    assert (record.fields["light"], record.value.light) == ("dark", cmdwire.Choice("dark", None))


def holds_itself():
    items = []
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("small", 128, ValueError),
        ("small", 1.5, TypeError),
        ("small", "1", TypeError),
        ("small", True, TypeError),
        ("small", math.nan, TypeError),
        ("small", object(), TypeError),
        ("small", {}, TypeError),
        ("small", holds_itself(), TypeError),
        ("small", None, ValueError),
        ("large", -1, ValueError),
        ("large", 2**64, ValueError),
        ("large", 2**200, ValueError),
        ("flag", 2, ValueError),
        ("flag", "false", TypeError),
        ("ratio", 1e300, ValueError),
        ("mode", "warm", ValueError),
        ("mode", "1", TypeError),
        ("mode", 256, ValueError),
        ("shelves", {8}, ValueError),
        ("shelves", {"a"}, TypeError),
        ("address", "10.0.0", ValueError),
        ("address", 7, TypeError),
        ("label", "hello", ValueError),
        ("label", "\ud800", ValueError),
        ("label", b"hi", TypeError),
        ("light", {"level": 1, "dark": None}, (TypeError, ValueError)),
        ("light", "blue", ValueError),
        ("steps", [{1: 1}], TypeError),
        ("steps", [None], TypeError),
        ("steps", holds_itself(), TypeError),
        ("steps", itertools.repeat({"minutes": 1}), ValueError),
        ("key", 2, TypeError),
        ("key", "BEEF", TypeError),
        ("key", b"abc", ValueError),
        ("key", [1, 256], ValueError),
        ("key", [True, 2], TypeError),
        ("key", {1, 2}, TypeError),
        ("unit", 10, ValueError),
        ("unit", "1", TypeError),
        ("unit", True, TypeError),
        ("colour", 1, TypeError),
    ],
    ids=lambda given: ascii(given)[:20],
)
def test_a_wrong_value_is_refused_by_name(oven, name, value, error):
    with pytest.raises(error, match=f"`{name}"):
        oven.encode("describe", **FIELDS | {name: value})


@pytest.mark.parametrize(("step", "name"), [({"minutes": 256}, "minutes"), ({"minutes": 1, "seconds": 1}, "seconds")])
def test_a_wrong_value_within_a_list_is_refused_by_name(oven, step, name):
    with pytest.raises(ValueError, match=rf"`steps\[0\]\.{name}`"):
        oven.encode("describe", **FIELDS | {"steps": [step]})


def test_an_unknown_message_is_refused(oven, eth):
    with pytest.raises(ValueError, match="did you mean `describe`"):
        oven.encode("descibe")
    with pytest.raises(TypeError, match="EthReadPort"):
        oven.encode(eth.types.EthReadPort())


def test_an_enum_is_its_name_and_has_its_number(oven):
    mode = oven.types.Mode
    assert list(mode) == ["off", "on", "9600_baud", "lower", "name"]
    assert (mode(2), mode("lower"), int(mode.NAME)) == (mode.N9600_BAUD, mode.LOWER, 4)
    assert (f"{mode.ON}", repr(mode.ON), json.dumps(mode.ON)) == ("on", "Mode.ON", '"on"')


def test_an_unlisted_enum_value_stays_a_number(oven):
    (record,) = oven.decode(bytes.fromhex("02 01 FF 02 63 01"), "device")
    assert record.fields == {"failure": "error", "reason": 0x63, "command": 1}


def test_bit_fields_cross_bytes_and_keep_their_sign(oven):
    frame = bytes.fromhex("02 01 03 08 45 23 E1 FF DF 9B 57 01")
    fields = {"low": 0x12345, "high": -2, "one": True, "wide": 0xABCDEF}
    assert oven.encode("pack", **fields) == frame
    assert next(oven.decode(frame, "host")).fields == fields
    with pytest.raises(ValueError, match="`low`"):
        oven.encode("pack", **fields | {"low": 1 << 20})


def test_keywords_work_with_either_name(oven):
    frame = bytes.fromhex("02 08 09 07 01 02 03 04 05 06 07")
    common = {"int": 3, "bytes": b"\4", "unit": 5, "header.unit": 8}
    assert oven.encode("close", **{"from": 1, "2nd": 2, "self": 6, "mro": 7}, **common) == frame
    assert oven.encode("close", from_=1, n2nd=2, self_=6, mro_=7, **common) == frame
    assert oven.encode(oven.types.True_()) == bytes.fromhex("02 01 21 00")


def test_a_reply_is_encoded(eth):
    assert eth.encode_reply("read_analog_input", voltage=3300) == bytes.fromhex("02 E1 02 00 E4 0C D3 03")


def test_bytes_pass_only_for_a_list_of_bytes(oven):
    assert oven.encode_reply("close", lambda_=1, list=b"\x02\x03") == bytes.fromhex("02 01 09 03 01 02 03")
    modbus = cmdwire.load(Path(__file__).parents[2] / "specs/examples/modbus-rtu.yaml")
    with pytest.raises(TypeError, match="`registers` is bytes, but must be a list"):
        modbus.encode("write_registers", address=1, registers=b"\x01\x02")
    with pytest.raises(TypeError, match="`coils` is bytes"):
        modbus.encode("write_coils", address=1, coils=bytearray(b"\x01"))
