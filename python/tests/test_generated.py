import importlib.util
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cmdwire

ROOT = Path(__file__).parents[2]
SPECS = [
    path
    for folder in ("specs", "specs/examples", "tests/specs", "tests/compatibility/format-1", "python/tests")
    for path in sorted((ROOT / folder).glob("*.yaml"))
    # The others are overlays.
    if "." not in path.stem
]

# mypy must report exactly the lines that say so.
PROGRAM = """
import asyncio
import cmdwire, mach_eth, oven

class Oven(oven.Device):
    def set_target(self, request: oven.SetTarget) -> oven.SetTargetReply:
        return oven.SetTargetReply(previous=request.celsius)
    def clean(self, request: oven.Clean) -> int:  # wrong
        return 0

def untyped(protocol: cmdwire.Protocol) -> None:
    protocol.connect(tcp="127.0.0.1:8000").anything()

async def main() -> None:
    with mach_eth.connect(tcp="127.0.0.1:8000") as gateway:
        port: int = gateway.eth_read_port().port
        gateway.eth_write_address(address="10.0.0.1")
        gateway.can_start_channel(channel="can1")
        gateway.can_transmit(channel=mach_eth.Channel.CAN2, id=1, data=bytearray(2))
        gateway.eth_raed_port()  # wrong
        gateway.eth_read_port().prot  # wrong
        gateway.eth_write_port(prot=1)  # wrong
        gateway.eth_write_port(port="1")  # wrong
        gateway.can_start_channel(channel="can3")  # wrong
        gateway.can_transmit()  # wrong
        for event in gateway.events():
            if isinstance(event.value, mach_eth.CanReceived):
                data: bytes = event.value.data
                event.value.dta  # wrong
    mach_eth.connect(tpc="127.0.0.1:8000")  # wrong
    async with oven.simulate(Oven()).connect_async() as client:
        crumbs: int = (await client.clean()).crumbs
        (await client.clean()).crums  # wrong
        async for reply in await client.watch():
            reply.celcius  # wrong

def colour(request: oven.Describe) -> int:
    request.light.value.red  # wrong
    return request.light.value.red if request.light.name == "colour" else 0
"""


def program(*arguments):
    command = [Path(sys.executable).with_name("cmdwire"), *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    for spec in SPECS:
        program("generate", spec, "--target", "python", "--output", folder)
    return folder


def imported(path):
    specification = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def test_the_module_of_a_built_in_spec_has_its_simulator(folder):
    mach_eth = imported(folder / "mach_eth.py")
    with mach_eth.simulate(tcp="127.0.0.1:0") as simulator, mach_eth.connect(tcp=simulator.address) as gateway:
        gateway.timeout = 10
        gateway.eth_write_port(port=8123)
        assert gateway.eth_read_port() == mach_eth.EthReadPortReply(port=8123)


def test_a_module_holds_its_spec_exactly(folder):
    assert Path(__file__).with_name("oven.yaml").read_text("utf-8") == imported(folder / "oven.py")._SPEC


def test_a_device_overrides_some_commands(folder):
    oven = imported(folder / "oven.py")

    class Oven(oven.Device):
        def clean(self, request):
            return oven.CleanReply(crumbs=3)

    with oven.simulate(Oven()) as simulator, simulator.connect() as client:
        assert client.clean().crumbs == 3
        with pytest.raises(cmdwire.Failure):
            client.set_target(celsius=1)


def test_mypy_passes_every_module_and_finds_every_misspelling(folder):
    (folder / "rig.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--strict", "."]
    report = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False).stdout
    wrong = {f"rig.py:{number}" for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert set(re.findall(r"^(\S+): error", report, re.MULTILINE)) == wrong, report


def as_json(value):
    match value:
        case dict():
            return {name: as_json(item) for name, item in value.items()}
        case list():
            return [as_json(item) for item in value]
        case set():
            return sorted(value)
        case bytes():
            return value.hex(" ").upper()
        case float() if value - value != 0:
            return str(value)
        case int() | float():
            return value
    return str(value)


# These traces put one request before each example reply, so a few replies contradict their request.
@pytest.mark.filterwarnings("ignore:.*does not match the request of")
@pytest.mark.parametrize(
    "trace", sorted((ROOT / "tests/compatibility/release-0.1.0/printed").glob("*.trace")), ids=lambda path: path.stem
)
def test_python_decodes_what_the_released_program_did_and_encodes_it_again(trace):
    protocol = cmdwire.load(trace.parents[1] / "specs" / f"{trace.stem}.yaml")
    printed = trace.with_suffix(".decode.jsonl").read_text("utf-8").splitlines()
    for record, line in zip(protocol.decode_file(trace), printed, strict=True):
        expected = json.loads(line)
        assert (record.kind, record.message) == (expected["kind"], expected.get("message"))
        assert (as_json(record.fields), record.header) == (expected.get("fields", {}), expected.get("header", {}))
        if record.kind == "request":
            header = {f"header.{name}": value for name, value in record.header.items()}
            frame = protocol.encode(record.value, **header)
            assert frame == protocol.encode(record.message, **record.fields, **header)
            assert next(protocol.decode(frame, "host")).value == record.value
