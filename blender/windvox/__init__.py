"""Bakes the selected objects into a volume or a closed mesh with the Windvox command line."""

import bpy

from . import operators, panel, settings

# Blender 4.2 and later read blender_manifest.toml instead.
bl_info = {
    "name": "Windvox",
    "description": "Bake broken meshes and scans into volumes and closed meshes",
    "author": "Windvox",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > Windvox",
    "category": "Object",
}

CLASSES = (settings.Preferences, settings.Settings, operators.StartBake, operators.CancelBake, panel.Panel)


def register() -> None:
    for one in CLASSES:
        bpy.utils.register_class(one)
    bpy.types.Scene.windvox = bpy.props.PointerProperty(type=settings.Settings)


def unregister() -> None:
    operators.status.stop()
    del bpy.types.Scene.windvox
    for one in reversed(CLASSES):
        bpy.utils.unregister_class(one)
