"""Writes the selection as the viewport shows it: modifiers, instances and transforms applied, in world space."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import bpy
import numpy as np

from .errors import BakeError


class Piece(NamedTuple):
    points: np.ndarray
    triangles: np.ndarray
    wires: np.ndarray


def write_selection(context: bpy.types.Context, path: Path) -> None:
    pieces = [piece for piece in selected_pieces(context) if len(piece.points)]
    if not pieces:
        raise BakeError("The selection has no geometry. Select a mesh, curve, text, point cloud or instance.")
    starts = np.cumsum([0] + [len(piece.points) for piece in pieces[:-1]])
    points = np.concatenate([piece.points for piece in pieces])
    triangles = np.concatenate([piece.triangles + start for piece, start in zip(pieces, starts, strict=True)])
    wires = np.concatenate([piece.wires + start for piece, start in zip(pieces, starts, strict=True)])
    write_ply(Piece(points, triangles, wires), path)


def write_frames(context: bpy.types.Context, frames: range, path_of: Callable[[int], Path]) -> None:
    """Numbers the files from 1, as Blender counts a sequence, and returns the scene to its frame."""
    scene = context.scene
    frame, subframe = scene.frame_current, scene.frame_subframe
    try:
        for number, each in enumerate(frames, 1):
            scene.frame_set(each)
            write_selection(context, path_of(number))
    except BakeError as error:
        raise BakeError(f"Frame {each}: {error}") from error
    finally:
        scene.frame_set(frame, subframe=subframe)


def selected_pieces(context: bpy.types.Context) -> Iterator[Piece]:
    selected = set(context.selected_objects)
    for instance in context.evaluated_depsgraph_get().object_instances:
        owner = instance.parent if instance.is_instance else instance.object
        if owner.original not in selected or not instance.show_self:
            continue
        # A curve, text or metaball comes by twice, and the second time it is a mesh.
        if instance.object.type == "MESH":
            yield in_world(mesh_piece(instance.object.data), np.array(instance.matrix_world))
        elif instance.object.type == "POINTCLOUD":
            points = read(instance.object.data.attributes["position"].data, "vector", 3, np.float32)
            yield in_world(Piece(points, np.empty((0, 3), int), np.empty((0, 2), int)), np.array(instance.matrix_world))


def mesh_piece(mesh: bpy.types.Mesh) -> Piece:
    mesh.calc_loop_triangles()
    loose = np.ones(len(mesh.edges), bool)
    loose[read(mesh.loops, "edge_index", 1, np.int32)] = False
    return Piece(
        read(mesh.vertices, "co", 3, np.float32),
        read(mesh.loop_triangles, "vertices", 3, np.int32),
        read(mesh.edges, "vertices", 2, np.int32)[loose],
    )


def read(items: bpy.types.bpy_prop_collection, name: str, width: int, kind: type) -> np.ndarray:
    values = np.empty(len(items) * width, kind)
    items.foreach_get(name, values)
    return values.reshape(-1, width)


def in_world(piece: Piece, matrix: np.ndarray) -> Piece:
    points = piece.points.astype(np.float64) @ matrix[:3, :3].T + matrix[:3, 3]
    mirrored = np.linalg.det(matrix[:3, :3]) < 0
    return Piece(points, piece.triangles[:, ::-1] if mirrored else piece.triangles, piece.wires)


def write_ply(piece: Piece, path: Path) -> None:
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(piece.points)}"]
    header += [f"property double {axis}" for axis in "xyz"]
    if len(piece.triangles):
        header += [f"element face {len(piece.triangles)}", "property list uchar int vertex_indices"]
    if len(piece.wires):
        header += [f"element edge {len(piece.wires)}", "property int vertex1", "property int vertex2"]
    faces = np.empty(len(piece.triangles), [("corners", "u1"), ("points", "<i4", 3)])
    faces["corners"] = 3
    faces["points"] = piece.triangles
    with path.open("wb") as file:
        file.write("\n".join([*header, "end_header\n"]).encode())
        for values in (piece.points.astype("<f8"), faces, piece.wires.astype("<i4")):
            file.write(values.tobytes())
