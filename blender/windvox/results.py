"""Keeps the files of a bake, and brings them into the scene. They are in world space, so objects stay at the origin."""

import contextlib
import itertools
import re
import shutil
from pathlib import Path

import bpy

from .errors import BakeError


def volume_folder(setting: str) -> Path:
    """Never a temporary folder: a volume object is empty without its file."""
    if not setting or (setting.startswith("//") and not bpy.data.filepath):
        return Path(bpy.utils.user_resource("DATAFILES", path="windvox"))
    return Path(bpy.path.abspath(setting)).absolute()


def stem_of(name: str) -> str:
    return re.sub(r"[^\w-]+", "_", name)[:48]


def keep(volume: Path, folder: Path, name: str) -> Path:
    """Moves the file to a name that is still free, since other objects and undo steps use the earlier ones."""
    # Blender would take digits at the end of the name for a frame number.
    paths = (folder / f"{stem_of(name)}.{number:03}.windvox.vdb" for number in itertools.count(1))
    path = next(path for path in paths if not path.exists())
    try:
        shutil.move(volume, path)
    except OSError:
        path.unlink(missing_ok=True)
        raise
    return path


def keep_sequence(volumes: list[Path], folder: Path, name: str) -> Path:
    """Moves the frames to a new folder of their own, and gives the first."""
    stem = stem_of(name)
    homes = (folder / f"{stem}.{number:03}" for number in itertools.count(1))
    home = next(path for path in homes if not path.exists())
    home.mkdir()
    try:
        for number, volume in enumerate(volumes, 1):
            shutil.move(volume, home / f"{stem}.{number:04}.vdb")
    except OSError:
        shutil.rmtree(home, ignore_errors=True)
        raise
    return home / f"{stem}.0001.vdb"


def add_volume(
    context: bpy.types.Context, path: Path, name: str, frames: range | None = None
) -> list[bpy.types.Object]:
    volume = bpy.data.volumes.new(name)
    volume.filepath = str(path)
    if bpy.data.filepath and context.preferences.filepaths.use_relative_paths:
        # There is no relative path to another drive.
        with contextlib.suppress(ValueError):
            volume.filepath = bpy.path.relpath(str(path))
    if not volume.grids.load():
        cause = volume.grids.error_message
        bpy.data.volumes.remove(volume)
        raise BakeError(f"Blender cannot read {path}: {cause}")
    if frames:
        volume.is_sequence, volume.frame_start, volume.frame_duration = True, frames.start, len(frames)
    added = bpy.data.objects.new(name, volume)
    context.collection.objects.link(added)
    return [added]


def add_mesh(path: Path, name: str) -> list[bpy.types.Object]:
    before = set(bpy.data.objects)
    bpy.ops.wm.obj_import(filepath=str(path), forward_axis="Y", up_axis="Z")
    added = [one for one in bpy.data.objects if one not in before]
    for one in added:
        one.name = one.data.name = name
    return added


def select_only(context: bpy.types.Context, objects: list[bpy.types.Object]) -> None:
    for one in context.selected_objects:
        one.select_set(False)
    for one in objects:
        one.select_set(True)
        context.view_layer.objects.active = one
