"""One bake, from the selection to the new objects."""

import shutil
import tempfile
import time
from pathlib import Path

import bpy

from . import results
from .call import bake_words, frames_of, graph_words
from .errors import BakeError
from .program import Process, find_program
from .selection import write_frames, write_selection


def numbered(path: Path, number: int) -> Path:
    return path.with_name(path.name.replace("{frame}", f"{number:04}"))


class Bake:
    """Starts when it is made. It holds no Blender data, so the user may edit, undo and delete meanwhile."""

    def __init__(self, context: bpy.types.Context) -> None:
        preferences = context.preferences.addons[__package__].preferences
        settings = context.scene.windvox
        program = find_program(bpy.path.abspath(preferences.command), bpy.path.abspath(preferences.node))
        selected = context.selected_objects
        self._name = (context.active_object if context.active_object in selected else selected[0]).name
        self._folder = results.volume_folder(settings.folder)
        self._frames = frames_of(context.scene)
        self._outputs: list[Path] = []
        self._began = time.monotonic()
        self._scratch = Path(tempfile.mkdtemp(prefix="windvox-"))
        try:
            source = self._scratch / ("selection.{frame}.ply" if self._frames else "selection.ply")
            words = (graph_words if settings.result == "graph" else bake_words)(settings, source, self._new_output)
            if any(path.suffix == ".vdb" for path in self._outputs):
                self._folder.mkdir(parents=True, exist_ok=True)
            if self._frames:
                write_frames(context, self._frames, lambda number: numbered(source, number))
                words += ["--frames", f"1-{len(self._frames)}"]
            else:
                write_selection(context, source)
            self._process = Process(
                [*program, *words, "--backend", preferences.backend, "--json", "--quiet"], self._scratch
            )
        except BaseException:
            self._clean()
            raise

    @property
    def running(self) -> bool:
        return self._process.running

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def finish(self, context: bpy.types.Context) -> list[str]:
        """Waits for the command, adds and selects its results, and gives its warnings."""
        try:
            report = self._process.report()
            added = [one for path in self._outputs for one in self._add(context, path)]
        finally:
            self._clean()
        # A sequence has a report for each frame.
        warnings = list(
            dict.fromkeys(text for one in report.get("files", [report]) for text in one.get("warnings", []))
        )
        if not added:
            raise BakeError("\n".join(["The result is empty.", *warnings]))
        results.select_only(context, added)
        return warnings

    def stop(self) -> None:
        self._process.stop()
        self._clean()

    def _add(self, context: bpy.types.Context, path: Path) -> list[bpy.types.Object]:
        if path.suffix == ".obj":
            return results.add_mesh(path, f"{self._name} Solid")
        if self._frames:
            paths = [numbered(path, number + 1) for number in range(len(self._frames))]
            first = results.keep_sequence(paths, self._folder, self._name)
            return results.add_volume(context, first, f"{self._name} Volume", self._frames)
        return results.add_volume(context, results.keep(path, self._folder, self._name), f"{self._name} Volume")

    def _new_output(self, extension: str) -> Path:
        frame = ".{frame}" if self._frames else ""
        self._outputs.append(self._scratch / f"result-{len(self._outputs) + 1}{frame}{extension}")
        return self._outputs[-1]

    def _clean(self) -> None:
        shutil.rmtree(self._scratch, ignore_errors=True)
