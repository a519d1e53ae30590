"""Installs the add-on's zip into the Blender that runs this, and helps the cases look at the scene."""

import os
import sys
import tempfile
from pathlib import Path

import bpy
import numpy as np

HOME = Path(os.environ["WINDVOX_TEST_HOME"])
ROOT = Path(__file__).resolve().parents[2]
ZIP = str(ROOT / "dist/windvox-blender.zip")


def install():
    if bpy.app.version >= (4, 2, 0):
        bpy.ops.extensions.package_install_files(filepath=ZIP, repo="user_default", enable_on_install=True)
        return "bl_ext.user_default.windvox"
    bpy.ops.preferences.addon_install(filepath=ZIP)
    bpy.ops.preferences.addon_enable(module="windvox")
    return "windvox"


PACKAGE = install()
addon = sys.modules[PACKAGE]
status = addon.operators.status


def preferences():
    return bpy.context.preferences.addons[PACKAGE].preferences


def reset():
    for one in list(bpy.data.objects):
        bpy.data.objects.remove(one)
    settings = bpy.context.scene.windvox
    for name in addon.settings.Settings.__annotations__:
        settings.property_unset(name)
    settings.resolution = 32
    preferences().command = str(ROOT / "dist/node/windvox.js")
    preferences().node = os.environ["WINDVOX_TEST_NODE"]
    preferences().backend = "cpu"
    return settings


def scratch_folders():
    return list(Path(tempfile.gettempdir()).glob("windvox-*"))


def open_box(name="Box"):
    """From (0, 0, 0) to (1, 2, 3), with one small face missing."""
    corners = [(x, y, z) for x in (0, 1) for y in (0, 2) for z in (0, 3)]
    return add_mesh(name, corners, [], [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4)])


def add_mesh(name, points, edges, faces):
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(points, edges, faces)
    return add(name, mesh)


def add(name, data):
    added = bpy.data.objects.new(name, data)
    bpy.context.collection.objects.link(added)
    added.select_set(True)
    bpy.context.view_layer.objects.active = added
    return added


def shown(one):
    """The world bounds and signed volume of an object's evaluated mesh."""
    evaluated = one.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh = evaluated.to_mesh()
    mesh.calc_loop_triangles()
    points = np.array([evaluated.matrix_world @ vertex.co for vertex in mesh.vertices])
    corners = (points - points.mean(0))[np.array([triangle.vertices for triangle in mesh.loop_triangles])]
    return np.array([points.min(0), points.max(0)]), np.linalg.det(corners).sum() / 6
