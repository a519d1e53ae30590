"""The Bake button in a Blender with a window, whose event loop must keep turning while the command runs."""

import json
import sys
import time
import traceback
from pathlib import Path

import bpy

sys.path.insert(0, str(Path(__file__).parent))
from harness import HOME, ROOT, open_box, preferences, reset, scratch_folders, status

GATE = HOME / "gate"


def in_viewport():
    window = bpy.context.window_manager.windows[0]
    return bpy.context.temp_override(window=window, area=next(a for a in window.screen.areas if a.type == "VIEW_3D"))


def press_bake():
    """Starts a bake that waits for the gate to open."""
    with in_viewport():
        reset()
        open_box()
        GATE.unlink(missing_ok=True)
        gated = HOME / "gated.js"
        gated.write_text(
            f"""const timer = setInterval(() => {{
              if (!require('node:fs').existsSync({json.dumps(str(GATE))})) return;
              clearInterval(timer);
              import({json.dumps((ROOT / "dist/node/windvox.js").as_uri())});
            }}, 20);"""
        )
        preferences().command = str(gated)
        assert bpy.ops.windvox.bake("INVOKE_DEFAULT") == {"RUNNING_MODAL"}
    return status.bake


def turns(count):
    yield from range(count)


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        yield


def test_keeps_blender_running_and_waits_for_object_mode():
    bake = press_bake()
    yield from turns(5)
    assert bake.running
    with in_viewport():
        assert not bpy.ops.windvox.bake.poll()
        bpy.ops.object.mode_set(mode="EDIT")
    GATE.touch()
    yield from until(lambda: not bake.running)
    yield from turns(5)
    assert "Box Solid" not in bpy.data.objects
    with in_viewport():
        bpy.ops.object.mode_set(mode="OBJECT")
    yield from until(lambda: status.bake is None)
    assert "Box Solid" in bpy.data.objects, status.error


def test_cancel_ends_the_command():
    bake = press_bake()
    yield
    with in_viewport():
        bpy.ops.windvox.cancel()
    yield from turns(5)
    assert not bake.running
    assert [one.name for one in bpy.data.objects] == ["Box"]


def test_opening_another_file_ends_the_command():
    bake = press_bake()
    yield
    with in_viewport():
        bpy.ops.wm.read_homefile(load_ui=False)
    yield from turns(2)
    assert not bake.running and status.bake is None


def run_cases():
    outcomes = {}
    for name, case in list(globals().items()):
        if name.startswith("test_"):
            try:
                yield from case()
                assert not scratch_folders()
                outcomes[name] = "passed"
            except Exception:
                outcomes[name] = traceback.format_exc()
                status.stop()
    (HOME / "outcomes.json").write_text(json.dumps(outcomes))
    with in_viewport():
        bpy.ops.wm.quit_blender()


steps = (0.05 for _ in run_cases())
bpy.context.preferences.view.show_splash = False
bpy.app.timers.register(lambda: next(steps, None), first_interval=0.1, persistent=True)
