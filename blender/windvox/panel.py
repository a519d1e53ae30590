"""The Windvox tab of the 3D viewport's sidebar."""

import textwrap

import bpy

from .operators import CancelBake, StartBake, status
from .settings import Settings

CHARACTER_PIXELS = 7
MARGIN_PIXELS = 70


def shown_settings(settings: Settings) -> list[str]:
    """Those that have an effect."""
    if settings.result == "graph":
        return ["result", "graph", "graph_input", "folder"]
    names = ["result", "sizing", settings.sizing, "shell"]
    if settings.shell == 0:
        names += ["rule", "thickness"]
        if settings.rule == "auto":
            names += (["keep_thin"] if settings.thickness == 0 else []) + ["fill_cavities", "fill_at", "open_at"]
        names.append("repair")
    if settings.result != "mesh":
        names += ["frames", *(["frame_start", "frame_end"] if settings.frames == "custom" else []), "folder"]
    return names


class Panel(bpy.types.Panel):
    bl_idname = "WINDVOX_PT_bake"
    bl_label = "Windvox"
    bl_category = "Windvox"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"

    def draw(self, context: bpy.types.Context) -> None:
        settings = context.scene.windvox
        self.layout.use_property_split = True
        self.layout.use_property_decorate = False
        for name in shown_settings(settings):
            self.layout.prop(settings, name)

        row = self.layout.row()
        row.scale_y = 1.5
        if status.bake:
            row.label(text=f"Baking: {status.bake.seconds:.0f} s" if status.bake.running else "Waits for Object Mode")
            row.operator(CancelBake.bl_idname, icon="CANCEL")
        else:
            row.operator(StartBake.bl_idname, icon="VOLUME_DATA")

        if status.error:
            self._message(context, status.error, alert=True)
        for warning in status.warnings:
            self._message(context, warning, alert=False)

    def _message(self, context: bpy.types.Context, text: str, *, alert: bool) -> None:
        """Labels do not wrap by themselves."""
        pixels = context.region.width / context.preferences.system.ui_scale - MARGIN_PIXELS
        width = max(16, int(pixels / CHARACTER_PIXELS))
        column = self.layout.box().column(align=True)
        column.alert = alert
        lines = [line for paragraph in text.splitlines() for line in textwrap.wrap(paragraph, width)]
        for number, line in enumerate(lines):
            column.label(text=line, translate=False, icon="BLANK1" if number else "ERROR")
