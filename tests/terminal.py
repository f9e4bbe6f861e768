"""A program in a real pseudo-terminal, read through a terminal emulator."""

import fcntl
import os
import select
import struct
import subprocess
import sys
import termios
import time

import pyte

# It makes the terminal the program's own, as a login does, so that closing it sends a hang-up.
_LOGIN = "import os, sys; os.login_tty(2); os.execv(sys.argv[1], sys.argv[1:])"
_PATIENCE_SECONDS = 200


class Terminal:
    def __init__(self, *command, cwd=None, env=None, size=(80, 24), controlling=True):
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.received = b""
        self._master, slave = os.openpty()
        self.resize(*size)
        environment = {**os.environ, "TERM": "xterm-256color", "LC_ALL": "C.UTF-8", **(env or {})}
        self.process = subprocess.Popen(
            [*([sys.executable, "-S", "-c", _LOGIN] if controlling else []), *map(str, command)],
            cwd=cwd,
            env=environment,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            start_new_session=not controlling,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    @property
    def text(self):
        rows = (self.screen.buffer[y] for y in range(self.screen.lines))
        return "\n".join("".join(row[x].data for x in range(self.screen.columns)) for row in rows)

    def resize(self, columns, lines):
        self.screen.resize(lines, columns)
        fcntl.ioctl(self._master, termios.TIOCSWINSZ, struct.pack("HHHH", lines, columns, 0, 0))

    def type(self, keys):
        os.write(self._master, keys if isinstance(keys, bytes) else keys.encode())

    def receive(self, timeout):
        """The bytes that arrive next, not yet shown; none after `timeout` seconds or once the program has ended."""
        try:
            return os.read(self._master, 1 << 16) if select.select([self._master], [], [], timeout)[0] else b""
        except OSError:
            time.sleep(timeout)
            return b""

    def show(self, data):
        self.received += data
        self._stream.feed(data)

    def wait_for(self, text, present=True):
        self.wait_until(lambda: (text in self.text) == present)

    def wait_until(self, condition):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not condition():
            data = self.receive(0.05)
            assert time.monotonic() < deadline and (data or self.process.poll() is None), self.text
            self.show(data)

    def settle(self, seconds=0.2):
        while data := self.receive(seconds):
            self.show(data)

    def wait_for_exit(self):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.process.poll() is None:
            assert time.monotonic() < deadline, f"still running:\n{self.text}"
            self.show(self.receive(0.05)) if self._master else time.sleep(0.05)
        if self._master:
            self.settle(0.01)
        return self.process.returncode

    def hang_up(self):
        if self._master:
            os.close(self._master)
            self._master = None
