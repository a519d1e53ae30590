"""Finds the command line and runs it in the background, never through a shell."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from .errors import BakeError

SCRIPT = Path("dist/node/windvox.js")
ADVICE = "Set its path in Preferences > Add-ons > Windvox."
SECONDS_TO_STOP = 2


def find_program(command: str, node: str) -> list[str]:
    """The first words of a call. Either path may be empty, and is then looked for."""
    found = command or shutil.which("windvox")
    if not found:
        raise BakeError(f"The windvox command is not on Blender's PATH. {ADVICE}")
    path = Path(found)
    if not path.exists():
        raise BakeError(f"There is no windvox command at {path}. {ADVICE}")
    script = script_behind(path)
    if script is None:
        return [str(path)]
    # Started from a desktop icon, Blender often lacks the PATH on which the script would find node.
    runtime = node or shutil.which("node", path=str(path.parent)) or shutil.which("node")
    if not runtime:
        raise BakeError(f"Node.js is not on Blender's PATH. {ADVICE}")
    return [runtime, str(script)]


def script_behind(path: Path) -> Path | None:
    """The JavaScript that a checkout, a link or npm's launcher stands for. None for a program of its own."""
    if path.resolve().suffix == ".js":
        return path.resolve()
    if not path.is_dir() and path.suffix.lower() not in (".cmd", ".bat", ".ps1"):
        return None
    # Windows would hand a launcher to a shell, which reads & and % in a file's name as commands.
    homes = [path] if path.is_dir() else [path.parent / "node_modules/windvox", path.parent.parent / "windvox"]
    for home in homes:
        if (home / SCRIPT).is_file():
            return home / SCRIPT
    raise BakeError(f"{path} does not lead to {SCRIPT}. {ADVICE}")


class Process:
    """One call with --json. What it prints goes to files in `scratch`, since a full pipe would stall it."""

    def __init__(self, words: list[str], scratch: Path) -> None:
        self._output = scratch / "stdout"
        self._messages = scratch / "stderr"
        flags = subprocess.CREATE_NO_WINDOW if sys.platform == "win32" else 0
        with self._output.open("wb") as output, self._messages.open("wb") as messages:
            try:
                self._child = subprocess.Popen(
                    words, stdin=subprocess.DEVNULL, stdout=output, stderr=messages, cwd=scratch, creationflags=flags
                )
            except OSError as error:
                raise BakeError(f"{words[0]} could not be started: {error.strerror}. {ADVICE}") from error

    @property
    def running(self) -> bool:
        return self._child.poll() is None

    def report(self) -> dict[str, Any]:
        """Waits for the end, and gives the report or raises the command's own message."""
        code = self._child.wait()
        if code != 0:
            message = self._messages.read_text("utf-8", "replace").strip().removeprefix("error: ")
            raise BakeError(message or f"Windvox stopped with code {code} and no message.")
        try:
            return json.loads(self._output.read_text("utf-8", "replace"))
        except ValueError as error:
            raise BakeError(f"That program gave no report, so it is not Windvox. {ADVICE}") from error

    def stop(self) -> None:
        self._child.terminate()
        try:
            self._child.wait(SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()
