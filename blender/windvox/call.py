"""Turns the settings into the words of one call of the command line."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import bpy

from .errors import BakeError
from .settings import Settings

# Gives a path for one more result with this extension.
NewOutput = Callable[[str], Path]
MESH_EXTENSIONS = (".obj", ".stl", ".ply", ".glb")


class Node(NamedTuple):
    name: str
    kind: str
    path: str


def bake_words(settings: Settings, source: Path, new_output: NewOutput) -> list[str]:
    words = ["bake", str(source), "-o", str(new_output(".obj" if settings.result == "mesh" else ".vdb"))]
    if settings.result != "mesh":
        words += ["--kind", settings.result]
    if settings.sizing == "resolution":
        words += ["--resolution", str(settings.resolution)]
    else:
        words += ["--voxel-size", f"{settings.voxel_size:.7g}"]
    return words + solid_words(settings)


def solid_words(settings: Settings) -> list[str]:
    if settings.shell > 0:
        return ["--shell", f"{settings.shell:.7g}"]
    words = ["--rule", settings.rule]
    automatic = settings.rule == "auto"
    if settings.thickness > 0 or (automatic and not settings.keep_thin):
        words += ["--thickness", f"{settings.thickness:.7g}"]
    if automatic and settings.fill_cavities:
        words += ["--cavities", "fill"]
    for flag, marker in (("--fill", settings.fill_at), ("--open", settings.open_at)):
        if automatic and marker:
            words.append(f"{flag}={','.join(map(str, marker.matrix_world.translation))}")
    return words if settings.repair else [*words, "--no-repair"]


def frames_of(scene: bpy.types.Scene) -> range | None:
    """The frames to bake as a sequence. Blender plays one only of volumes."""
    settings = scene.windvox
    if settings.frames == "current" or settings.result not in ("fog", "sdf"):
        return None
    source = scene if settings.frames == "scene" else settings
    if source.frame_end < source.frame_start:
        raise BakeError("The frames end before they start.")
    return range(source.frame_start, source.frame_end + 1)


def graph_words(settings: Settings, source: Path, new_output: NewOutput) -> list[str]:
    """The graph reads the selection, unturned and unscaled, and its results come to Blender, not to its own paths."""
    if not settings.graph:
        raise BakeError("Choose a graph.")
    path = Path(bpy.path.abspath(settings.graph)).absolute()
    nodes = read_nodes(path)
    target = input_node([node.name for node in nodes if node.kind == "import"], settings.graph_input, path)
    exports = [node for node in nodes if node.kind in ("export", "export-geometry")]
    if not exports:
        raise BakeError(f"{path.name} exports no volume and no mesh.")
    changes = [f"{target}.path={source}", f"{target}.up=keep", f"{target}.scale=1"]
    changes += [f"{node.name}.path={new_output(extension_for(node))}" for node in exports]
    return ["run", str(path), *(f"--set={change}" for change in changes)]


def extension_for(export: Node) -> str:
    return ".obj" if export.kind == "export-geometry" or export.path.lower().endswith(MESH_EXTENSIONS) else ".vdb"


def read_nodes(path: Path) -> list[Node]:
    """The nodes that are not muted."""
    try:
        nodes: dict[str, Any] = json.loads(path.read_bytes())["nodes"]
        return [
            Node(name, node["type"], str(node.get("parameters", {}).get("path")))
            for name, node in nodes.items()
            if not node.get("muted")
        ]
    except OSError as error:
        raise BakeError(f"{path} cannot be read: {error.strerror}.") from error
    except ValueError as error:
        raise BakeError(f"{path.name} is not a Windvox graph: {error}.") from error
    except (KeyError, TypeError, AttributeError) as error:
        raise BakeError(f"{path.name} is not a Windvox graph: it has no nodes with types.") from error


def input_node(imports: list[str], wanted: str, path: Path) -> str:
    if not imports:
        raise BakeError(f"{path.name} has no Import node to take the selection.")
    if wanted in imports or (not wanted and len(imports) == 1):
        return wanted or imports[0]
    raise BakeError(f"Set Import Node to the one in {path.name} that takes the selection: {', '.join(imports)}.")
