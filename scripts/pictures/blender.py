"""Bakes the broken duck with the add-on, and saves a screenshot: blender --python blender.py -- NODE OUTPUT"""

import sys
from collections.abc import Iterator
from pathlib import Path

import bpy

ROOT = Path(__file__).resolve().parents[2]
NODE, OUTPUT = sys.argv[-2:]


def in_viewport() -> object:
    window = bpy.context.window_manager.windows[0]
    area = next(area for area in window.screen.areas if area.type == "VIEW_3D")
    return bpy.context.temp_override(window=window, area=area, region=area.regions[-1])


def install() -> None:
    bpy.ops.preferences.addon_install(filepath=str(ROOT / "dist/windvox-blender.zip"))
    bpy.ops.preferences.addon_enable(module="windvox")
    preferences = bpy.context.preferences.addons["windvox"].preferences
    preferences.command, preferences.node = str(ROOT / "dist/node/windvox.js"), NODE
    # A script cannot choose a tab of the sidebar, so the others are taken away.
    for panel in bpy.types.Panel.__subclasses__():
        place = (getattr(panel, "bl_space_type", ""), getattr(panel, "bl_region_type", ""))
        if place == ("VIEW_3D", "UI") and panel.is_registered and getattr(panel, "bl_category", "") != "Windvox":
            bpy.utils.unregister_class(panel)


def steps() -> Iterator[float]:
    """Yields the seconds that Blender gets to draw."""
    with in_viewport():
        install()
        for one in list(bpy.data.objects):
            bpy.data.objects.remove(one)
        bpy.ops.wm.obj_import(filepath=str(ROOT / "examples/broken-duck.obj"))
        bpy.ops.windvox.bake()
        bpy.context.active_object.location.x += 2.2
        # With an active object, the sidebar would open on its Item tab.
        bpy.context.view_layer.objects.active = None
        view = bpy.context.area.spaces.active
        view.show_region_ui = view.overlay.show_face_orientation = True
        view.region_3d.view_location, view.region_3d.view_distance = (1.7, 0, 0), 5.6
        view.region_3d.view_rotation = (0.79, 0.61, 0.05, 0.06)
        bpy.ops.screen.screen_full_area()
    yield 2
    with in_viewport():
        bpy.ops.screen.screenshot_area(filepath=OUTPUT)
        bpy.ops.wm.quit_blender()


bpy.context.preferences.view.show_splash = bpy.context.preferences.view.show_tooltips = False
remaining = steps()
bpy.app.timers.register(lambda: next(remaining, None), first_interval=0.5)
