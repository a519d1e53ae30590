"""The Bake and Cancel buttons."""

from dataclasses import dataclass, field

import bpy

from .bake import Bake
from .errors import BakeError

POLL_SECONDS = 0.1


@dataclass
class Status:
    """What the panel shows: the bake under way, or how the last one ended."""

    bake: Bake | None = None
    error: str = ""
    warnings: list[str] = field(default_factory=list)

    def stop(self) -> None:
        if self.bake:
            self.bake.stop()
        self.bake = None


status = Status()


class StartBake(bpy.types.Operator):
    """Bake the selected objects into one solid, with modifiers and transforms applied"""

    bl_idname = "windvox.bake"
    bl_label = "Bake"
    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        if status.bake:
            cls.poll_message_set("A bake is running")
        elif context.mode != "OBJECT":
            cls.poll_message_set("Switch to Object Mode")
        elif not context.selected_objects:
            cls.poll_message_set("Select the objects to bake")
        else:
            return True
        return False

    def execute(self, context: bpy.types.Context) -> set[str]:
        """A script's call, which returns with the result in place."""
        return self._finish(context) if self._start(context) else {"CANCELLED"}

    def invoke(self, context: bpy.types.Context, _event: bpy.types.Event) -> set[str]:
        """The button's call, which returns at once."""
        if not self._start(context):
            return {"CANCELLED"}
        self._timer = context.window_manager.event_timer_add(POLL_SECONDS, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        redraw_sidebars(context)
        if status.bake is not self._bake:
            self.cancel(context)
            return {"CANCELLED"}
        # Adding objects would throw the user out of Edit or Sculpt Mode, so the result waits.
        if self._bake.running or context.mode != "OBJECT":
            return {"PASS_THROUGH"}
        context.window_manager.event_timer_remove(self._timer)
        return self._finish(context)

    def cancel(self, context: bpy.types.Context) -> None:
        """Blender calls this too, when it quits or opens another file."""
        context.window_manager.event_timer_remove(self._timer)
        if status.bake is self._bake:
            status.stop()

    def _start(self, context: bpy.types.Context) -> bool:
        status.error, status.warnings = "", []
        try:
            status.bake = self._bake = Bake(context)
        except (BakeError, OSError) as error:
            self._show(error)
        return status.bake is not None

    def _finish(self, context: bpy.types.Context) -> set[str]:
        status.bake = None
        try:
            status.warnings = self._bake.finish(context)
        except (BakeError, OSError) as error:
            self._show(error)
            return {"CANCELLED"}
        for warning in status.warnings:
            self.report({"WARNING"}, warning)
        self.report({"INFO"}, f"Baked in {self._bake.seconds:.1f} s")
        return {"FINISHED"}

    def _show(self, error: Exception) -> None:
        status.error = str(error)
        self.report({"ERROR"}, status.error)


class CancelBake(bpy.types.Operator):
    """Stop the bake and leave the scene as it is"""

    bl_idname = "windvox.cancel"
    bl_label = "Cancel"

    @classmethod
    def poll(cls, _context: bpy.types.Context) -> bool:
        return status.bake is not None

    def execute(self, _context: bpy.types.Context) -> set[str]:
        status.stop()
        return {"FINISHED"}


def redraw_sidebars(context: bpy.types.Context) -> None:
    for window in context.window_manager.windows:
        for area in window.screen.areas:
            for region in area.regions:
                if area.type == "VIEW_3D" and region.type == "UI":
                    region.tag_redraw()
