import signal
import socket
import threading
from contextlib import suppress
from pathlib import Path

import pytest

import cmdwire

# A shell starts a background job with Ctrl-C ignored, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def specs():
    return Path(__file__).parents[2] / "specs"


@pytest.fixture(scope="session")
def eth():
    return cmdwire.load("mach-eth")


@pytest.fixture(scope="session")
def esd():
    return cmdwire.load("esd-can")


@pytest.fixture(scope="session")
def oven():
    return cmdwire.load(Path(__file__).with_name("oven.yaml"))


class Peer:
    """A TCP server that answers each request with the next of `answers`, and then stays silent. None hangs up."""

    def __init__(self):
        self.answers = []
        self.requests = []
        self.was_asked = threading.Event()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self):
        with suppress(OSError), self.listener.accept()[0] as connection:
            while request := connection.recv(4096):
                self.requests.append(request.hex(" ").upper())
                self.was_asked.set()
                answer = self.answers.pop(0) if self.answers else ""
                if answer is None:
                    return
                connection.sendall(bytes.fromhex(answer))


@pytest.fixture
def peer():
    peer = Peer()
    with peer.listener:
        yield peer
