"""A function run in a subprocess. `multiprocessing` is not used, since it fails under Textual's captured stderr."""

import contextlib
import json
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from typing import Any

from engine.errors import PlaitError
from engine.jobs.progress import Reporter

# -P keeps the user's folder off the path, so that no engine.py or json.py there can shadow ours.
_START = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from engine.jobs.worker import main; main()"


class Job:
    """Calls `function(*arguments, report)`, named as `module:name`.

    The callbacks come from another thread. `on_end` gets the result or a `PlaitError`, once, unless cancelled.
    The worker ends when its input pipe closes, so it cannot outlive this process.
    """

    def __init__(
        self, function: str, arguments: tuple[Any, ...], on_progress: Reporter, on_end: Callable[[Any], None]
    ) -> None:
        self._cancelled = False
        # A file, so that a chatty worker never blocks. It is closed when the worker has ended.
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, json.dumps([entry for entry in sys.path if entry])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            process_group=0,
        )
        threading.Thread(target=self._attend, args=((function, arguments), on_progress, on_end), daemon=True).start()

    def cancel(self) -> None:
        self._cancelled = True
        self._process.kill()
        self._process.wait()

    def _attend(self, request: object, on_progress: Reporter, on_end: Callable[[Any], None]) -> None:
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump(request, process.stdin, protocol=5)
            process.stdin.flush()
            while (message := pickle.load(process.stdout))[0] == "progress":
                if not self._cancelled:
                    on_progress(message[1])
            outcome = message[1]
        except (OSError, EOFError, pickle.UnpicklingError):
            outcome = self._crash()
        process.kill()
        process.wait()
        for stream in (process.stdin, process.stdout, self._errors):
            with contextlib.suppress(OSError):
                stream.close()
        if not self._cancelled:
            on_end(outcome)

    def _crash(self) -> PlaitError:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        code = self._process.returncode or 0
        if code == -signal.SIGKILL:
            return PlaitError("the worker was killed, perhaps for lack of memory")
        if code < 0:
            return PlaitError(f"the worker crashed ({signal.strsignal(-code)})")
        self._errors.seek(0)
        last_words = self._errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        return PlaitError(f"the worker crashed ({last_words or f'exit status {code}'})")
