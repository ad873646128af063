"""The Python package's API as it was first released. Names and parameters may be added, but these must stay."""

import asyncio
import inspect
import io
import json
import socket
from functools import reduce
from ipaddress import IPv4Address

import can
import frozen_oven
import pytest

import cmdwire
import cmdwire.can

# Each name, and the parameters that it takes if it is called. Those before `*` keep their order too.
API = {
    "load": "spec",
    "Protocol.encode": "self message * fields",
    "Protocol.encode_reply": "self command * fields",
    "Protocol.decode": "self data side * reply_to",
    "Protocol.decoder": "self side * reply_to",
    "Protocol.decode_file": "self file side * format device_port reply_to",
    "Protocol.connect": "self * options",
    "Protocol.connect_async": "self * options",
    "Protocol.simulate": "self device * tcp udp pty via channel lin_slaves join_can",
    "Decoder.feed": "self data side * time",
    "Decoder.flush": "self",
    "Record.to_json": "self",
    "Client.close": "self",
    "Client.events": "self timeout",
    "Client.exchange": "self request * fields",
    "Client.next_event": "self timeout",
    "AsyncClient.close": "self",
    "AsyncClient.events": "self timeout",
    "AsyncClient.exchange": "self request * fields",
    "AsyncClient.next_event": "self timeout",
    "Simulator.close": "self",
    "Simulator.connect": "self * options",
    "Simulator.connect_async": "self * options",
    "Simulator.send_event": "self event * fields",
    "Device.send_event": "self event * fields",
    "Failure": "name * fields",
    "Choice": "name value",
    "can.to_message": "packet",
    "can.GatewayBus": "channel can_filters * gateway tcp udp serial baudrate bitrate fd data_bitrate",
}
LINK_OPTIONS = "port tcp udp can stream bus baudrate via channel bitrate timeout header echo dtr rts settle quiet gap"


@pytest.mark.parametrize("name", API)
def test_a_function_keeps_its_parameters(name):
    parameters = inspect.signature(reduce(getattr, name.split("."), cmdwire)).parameters
    in_order, _, by_name = (part.split() for part in API[name].partition("*"))
    assert list(parameters)[: len(in_order)] == in_order
    assert set(by_name) <= set(parameters)
    added = [own for own in parameters.values() if own.name not in in_order + by_name]
    assert all(own.default is not own.empty or own.kind is own.VAR_KEYWORD for own in added)


def test_the_names_stay():
    classes = "AsyncClient Choice Client DecodeError Decoder Device Enum Failure LinkOptions Protocol Record Simulator"
    assert {*classes.split(), "SpecError", "Values", "load"} <= set(cmdwire.__all__)
    assert isinstance(cmdwire.__version__, str)
    for name in ("connect", "connect_async", "decode", "decode_file", "decoder", "encode", "encode_reply", "simulate"):
        assert getattr(frozen_oven, name) == getattr(frozen_oven.protocol, name)


def test_the_options_and_exceptions_stay():
    assert set(LINK_OPTIONS.split()) <= set(cmdwire.LinkOptions.__annotations__)
    assert issubclass(cmdwire.SpecError, ValueError)
    assert issubclass(cmdwire.DecodeError, ValueError)


def test_a_committed_module_still_encodes_and_decodes():
    protocol = frozen_oven.protocol
    assert (protocol.name, protocol.commands[0], protocol.events[0]) == ("oven", "set_target", "door_opened")
    assert protocol.types.Mode is frozen_oven.Mode
    assert (frozen_oven.Mode.ON, int(frozen_oven.Mode.ON), frozen_oven.Mode(1)) == ("on", 1, "on")
    frame = bytes.fromhex("02 03 01 02 0D 07")
    assert frozen_oven.encode(frozen_oven.SetTarget(celsius=180.5), unit=3) == frame
    (record,) = frozen_oven.decode_file(io.BytesIO(b"> 02 03 01 02 0D 07\n"))
    assert (record.kind, record.message, record.side, record.header) == ("request", "set_target", "host", {"unit": 3})
    assert (record.fields, record.bytes, record.time, record.error) == ({"celsius": 180.5}, frame, None, None)
    assert isinstance(record.value, cmdwire.Values)


def test_values_keep_their_python_types():
    frame = bytes.fromhex(
        "02 01 02 25 01 FE 07 00 00 00 00 00 00 00 00 00 C0 3F 63 05 0A 00 00 07 01 02 03 04 05 06 68 69 00 00"
        " 01 09 01 01 0A BE EF"
    )
    fields = {"flag": True, "small": -2, "large": 7, "ratio": 1.5, "mode": 0x63, "shelves": {0, 2}}
    fields |= {"address": IPv4Address("10.0.0.7"), "station": "01:02:03:04:05:06", "label": "hi"}
    fields |= {"light": {"level": 9}, "steps": [{"mode": "on", "minutes": 10}], "key": b"\xbe\xef"}
    assert frozen_oven.encode("describe", **fields) == frame
    decoder = frozen_oven.decoder("host")
    (record,) = decoder.feed(frame[:5], time=1.5) + decoder.feed(frame[5:]) + decoder.flush()
    assert (record.fields, record.time, json.loads(record.to_json())["from"]) == (fields, 1.5, "host")
    assert (record.value.light, record.value.extra) == (cmdwire.Choice("level", 9), None)
    assert record.value.steps == [frozen_oven.Step(minutes=10)]
    assert isinstance(record.value.steps[0].mode, cmdwire.Enum)
    (reply,) = frozen_oven.decode(frozen_oven.encode_reply("clean", crumbs=3), reply_to="clean")
    assert (reply.bytes, str(reply)) == (bytes.fromhex("02 01 04 01 03"), "< reply   clean [unit=1]: crumbs=3")


def test_errors_keep_their_classes(tmp_path):
    (tmp_path / "bad.yaml").write_text("format: 1\n")
    for error, action in [
        (cmdwire.SpecError, lambda: cmdwire.load(tmp_path / "bad.yaml")),
        (FileNotFoundError, lambda: cmdwire.load(tmp_path / "absent.yaml")),
        (cmdwire.DecodeError, lambda: list(frozen_oven.decode_file(io.BytesIO(b"Dear all,\n")))),
        (TypeError, lambda: frozen_oven.encode("set_target", celsius="1")),
        (ValueError, lambda: frozen_oven.encode("set_target", celsius=301)),
    ]:
        with pytest.raises(error):
            action()


def test_a_client_takes_an_open_stream():
    near, far = socket.socketpair()
    with near, far, near.makefile("rwb", buffering=0) as stream:
        with frozen_oven.connect(stream=stream, header={"unit": 2}, timeout=0.05, quiet=0, gap=0.1) as client:
            with pytest.raises(TimeoutError):
                client.clean()
            assert (far.recv(9), client.timeout) == (bytes.fromhex("02 02 04 00"), 0.05)
        with pytest.raises(ConnectionError):
            client.clean()


def test_a_built_in_protocol_has_its_simulator_and_is_a_can_interface():
    eth, esd = cmdwire.load("mach-eth"), cmdwire.load("esd-can")
    with eth.simulate(udp="127.0.0.1:0") as simulator, simulator.connect(timeout=10) as gateway:
        assert [record.fields for record in gateway.exchange("eth_read_port")] == [{"port": 8000}]
        simulator.send_event("lin_error", reason="timeout", id=0x25)
        assert gateway.next_event(10).fields["id"] == 0x25
    with esd.simulate(tcp="127.0.0.1:0", via="mach-eth", channel=2) as simulator:
        with esd.connect(tcp=simulator.address, via="mach-eth", channel=2, bitrate=500_000, timeout=10) as modules:
            assert modules.get_status(module=0x12).status.new_on_bus
        with can.Bus(interface="cmdwire", gateway="mach-eth", tcp=simulator.address, channel=2) as bus:
            assert isinstance(bus, cmdwire.can.GatewayBus)
            with esd.connect(bus=bus, timeout=10) as modules:
                assert modules.get_status(module=1).status.new_on_bus
    assert cmdwire.can.to_message(esd.encode("get_status", module=1)).arbitration_id == 0x700


class Oven(frozen_oven.Device):
    def set_target(self, request):
        raise cmdwire.Failure("error", reason="door_open")

    def clean(self, request):
        return frozen_oven.CleanReply(crumbs=self.header["unit"])

    def find(self, request):
        return [{"serial": 7}]

    def beep(self, request):
        self.send_event(frozen_oven.DoorOpened(angle=9))

    def watch(self, request):
        yield frozen_oven.WatchReply(celsius=20)


def test_a_committed_module_still_calls():
    with frozen_oven.simulate(Oven()) as simulator, simulator.connect(timeout=10) as client:
        assert client.clean(unit=4).crumbs == 4
        assert client.beep() is None
        assert next(client.events()).value.angle == 9
        assert next(client.watch()).celsius == 20
        with pytest.raises(cmdwire.Failure) as raised:
            client.set_target(celsius=1)
        failure = raised.value
        assert (failure.name, failure.command, failure.fields["reason"]) == ("error", "set_target", "door_open")
        assert failure.value.reason == "door_open"
        client.timeout = None
        assert client.find() == [frozen_oven.FindReply(serial=7)]


def test_a_committed_module_still_calls_with_asyncio():
    async def main(address):
        async with frozen_oven.connect_async(tcp=address, timeout=10) as client:
            assert (await client.clean()).crumbs == 1
            await client.beep()
            assert (await anext(client.events())).message == "door_opened"
            assert (await anext(await client.watch())).celsius == 20

    with frozen_oven.simulate(Oven(), tcp="127.0.0.1:0") as simulator:
        asyncio.run(main(simulator.address))
