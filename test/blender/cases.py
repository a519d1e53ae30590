"""The add-on in a Blender with no window. addon.test.ts runs this, and reads how each case ended."""

import json
import sys
import traceback
from pathlib import Path

import bpy

sys.path.insert(0, str(Path(__file__).parent))
import bmesh
import numpy as np
from harness import HOME, PACKAGE, add, add_mesh, addon, open_box, preferences, reset, scratch_folders, shown, status
from numpy.testing import assert_allclose

BOX = [[0, 0, 0], [1, 2, 3]]


def bake():
    assert bpy.ops.windvox.bake() == {"FINISHED"}
    return bpy.context.active_object


def refused(*words):
    before = len(bpy.data.objects)
    try:
        bpy.ops.windvox.bake()
    except RuntimeError as error:
        assert "Traceback" not in str(error), error
        assert all(word in str(error) and word in status.error for word in words), error
    else:
        raise AssertionError("the bake succeeded")
    assert len(bpy.data.objects) == before


def surface_of(volume, level):
    surface = add_mesh("Surface", [], [], [])
    modifier = surface.modifiers.new("Surface", "VOLUME_TO_MESH")
    volume.data.grids.load()
    modifier.object, modifier.grid_name, modifier.threshold = volume, volume.data.grids[0].name, level
    return shown(surface)


def save_graph(**more_nodes):
    nodes = {
        "in": {"type": "import", "parameters": {"path": "absent.obj", "scale": 10, "up": "z"}},
        "inside": {"type": "winding-number"},
        "solid": {"type": "threshold", "parameters": {"resolution": 24}},
        "volume": {"type": "export", "parameters": {"path": "own.nrrd"}},
        "mesh": {"type": "export", "parameters": {"path": "own.stl"}},
    }
    links = [
        ("in", "geometry", "inside", "geometry"),
        ("inside", "field", "solid", "field"),
        ("solid", "volume", "volume", "volume"),
        ("solid", "volume", "mesh", "volume"),
    ]
    links = [{"from": {"node": a, "socket": b}, "to": {"node": c, "socket": d}} for a, b, c, d in links]
    path = HOME / "saved graph.windvox.json"
    path.write_text(json.dumps({"version": 1, "nodes": nodes | more_nodes, "links": links}))
    return str(path)


def test_closes_a_mesh_with_modifiers_and_transforms_applied(settings):
    source = open_box()
    source.modifiers.new("Array", "ARRAY").relative_offset_displace = (1.5, 0, 0)
    source.location, source.rotation_euler, source.scale = (10, -4, 7), (0.3, 0.5, 0.9), (1, 0.5, 0.8)
    add_mesh("Not selected", [(50, 0, 0), (51, 0, 0), (50, 1, 0)], [], [(0, 1, 2)]).select_set(False)
    settings.resolution = 64
    result = bake()
    bounds, volume = shown(result)
    assert result.name == "Box Solid"
    assert bpy.context.selected_objects == [result]
    assert_allclose(bounds, shown(source)[0], atol=0.15)
    assert_allclose(volume, 2 * 6 * 0.4, rtol=0.06)
    solid = bmesh.new()
    solid.from_mesh(result.data)
    assert all(edge.is_contiguous for edge in solid.edges)


def test_a_mirrored_object_still_faces_outward(settings):
    open_box().scale = (-1, 1, 1)
    settings.rule, settings.repair = "positive", False
    assert_allclose(shown(bake())[1], 6, rtol=0.1)


def test_volumes_lie_on_the_source(settings):
    source = open_box()
    source.location = (5, 6, -7)
    settings.sizing, settings.voxel_size, settings.folder = "voxel_size", 0.1, str(HOME / "volumes")
    paths = set()
    for kind, level in (("sdf", 0), ("fog", 0.5)):
        addon.results.select_only(bpy.context, [source])
        settings.result = kind
        result = bake()
        paths.add(Path(bpy.path.abspath(result.data.filepath)))
        assert_allclose(result.data.grids[0].matrix_object.to_scale(), 0.1, rtol=1e-5)
        # Volume to Mesh moves its surface by half a voxel, and the cap over the hole sags.
        assert_allclose(surface_of(result, level)[0], np.add(BOX, source.location), atol=0.2)
    assert paths == set((HOME / "volumes").iterdir()) and len(paths) == 2


def test_takes_instances_and_each_curve_once(settings):
    source = open_box()
    parts = bpy.data.collections.new("Parts")
    parts.objects.link(source)
    source.select_set(False)
    instance = add("Instance", None)
    instance.instance_type, instance.instance_collection, instance.location = "COLLECTION", parts, (0, 0, 10)
    assert_allclose(shown(bake())[0], np.add(BOX, (0, 0, 10)), atol=0.2)

    text = add("Text", bpy.data.curves.new("Text", "FONT"))
    text.data.body, text.data.extrude = "I", 0.2
    addon.results.select_only(bpy.context, [text])
    # By this rule a second copy would cancel the first.
    settings.rule, settings.repair = "even-odd", False
    assert_allclose(shown(bake())[1], shown(text)[1], rtol=0.15)


def test_thickens_wires(settings):
    add_mesh("Wire", [(0, 0, 0), (0, 0, 2)], [(0, 1)], [])
    settings.thickness = 0.5
    assert_allclose(shown(bake())[0], [[-0.25, -0.25, -0.25], [0.25, 0.25, 2.25]], atol=0.05)


def test_takes_bare_points_as_a_scan(_settings):
    points = np.random.default_rng(1).normal(size=(2000, 3))
    add_mesh("Scan", (points / np.linalg.norm(points, axis=1, keepdims=True)).tolist(), [], [])
    assert_allclose(shown(bake())[1], 4 / 3 * np.pi, rtol=0.1)


def test_runs_a_saved_graph(settings):
    open_box()
    settings.result, settings.graph = "graph", save_graph()
    bake()
    results = {one.type: one for one in bpy.context.selected_objects}
    assert_allclose(shown(results["MESH"])[0], BOX, atol=0.2)
    assert_allclose(surface_of(results["VOLUME"], 0)[0], BOX, atol=0.25)
    assert Path(results["VOLUME"].data.filepath).is_relative_to(HOME / "blender")
    assert not list(HOME.glob("own.*"))


def test_names_what_is_wrong_with_a_graph(settings):
    open_box()
    settings.result = "graph"
    refused("Choose a graph")
    settings.graph = str(HOME / "absent.windvox.json")
    refused("absent.windvox.json", "cannot be read")
    settings.graph = save_graph(other={"type": "import"})
    refused("Import Node", "in, other")
    for text in ("{", "[]", '{"nodes": {"a": 1}}'):
        Path(settings.graph).write_text(text)
        refused("not a Windvox graph")


def test_shows_the_commands_own_errors(settings):
    open_box()
    settings.sizing, settings.voxel_size = "voxel_size", 1e-5
    refused("voxel", "limit")


def test_refuses_a_selection_with_no_geometry(_settings):
    assert not bpy.ops.windvox.bake.poll()
    add("Empty", None)
    refused("no geometry")


def test_says_how_to_find_the_command(_settings):
    open_box()
    preferences().node = str(HOME / "no-node")
    refused("no-node", "Preferences")
    preferences().command = str(HOME / "no-windvox")
    refused("no-windvox", "Preferences")


def test_goes_past_the_launcher_that_npm_makes_on_windows(_settings):
    script = HOME / "npm/node_modules/windvox/dist/node/windvox.js"
    script.parent.mkdir(parents=True)
    script.touch()
    (HOME / "npm/windvox.cmd").touch()
    assert addon.program.find_program(str(HOME / "npm/windvox.cmd"), "node") == ["node", str(script)]


def test_a_frame_range_plays_on_one_grid(settings):
    bpy.ops.mesh.primitive_cube_add(size=2)
    source, scene = bpy.context.active_object, bpy.context.scene
    for frame, x in ((5, 0), (6, 3), (7, 4)):
        source.location.x = x
        source.keyframe_insert("location", frame=frame)
    scene.frame_set(2)
    settings.result, settings.folder, settings.resolution = "sdf", str(HOME / "sequences"), 60
    settings.frames, settings.frame_start, settings.frame_end = "custom", 5, 7
    result = bake()
    assert scene.frame_current == 2
    for frame, x in ((5, 0), (6, 3), (7, 4)):
        scene.frame_set(frame)
        assert_allclose(surface_of(result, 0)[0].mean(0), (x, 0, 0), atol=0.1)
        grids = result.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.grids
        grids.load()
        assert_allclose(grids[0].matrix_object.to_scale(), 0.1, rtol=1e-5)
    addon.results.select_only(bpy.context, [source])
    settings.frame_end = 4
    refused("end before")


def test_keeps_a_sheet_unless_told_not_to(settings):
    sheet = add_mesh("Sheet", [(0, 0, 0), (2, 0, 0.5), (2, 2, 0.5), (0, 2, 0)], [], [(0, 1, 2, 3)])
    assert shown(bake())[1] > 0.2
    addon.results.select_only(bpy.context, [sheet])
    settings.shell = 0.5
    assert shown(bake())[1] > 2
    addon.results.select_only(bpy.context, [sheet])
    settings.shell, settings.keep_thin = 0, False
    refused("empty")


def test_fills_a_cavity_on_request(settings):
    bpy.ops.mesh.primitive_cube_add(size=2)
    hollow = bpy.context.active_object
    hollow.modifiers.new("Wall", "SOLIDIFY").thickness = 0.4
    assert shown(bake())[1] < 5.5
    marker = add("Marker", None)
    for name, value in (("fill_cavities", True), ("fill_at", marker)):
        addon.results.select_only(bpy.context, [hollow])
        setattr(settings, name, value)
        assert_allclose(shown(bake())[1], 8, rtol=0.03)
        settings.fill_cavities = False


def test_names_stay_text(settings):
    name = "../-o $(echo é); & %PATH% 'a\""
    open_box(name)
    settings.result, settings.folder = "sdf", str(HOME / "a $HOME & 'b'")
    result = bake()
    assert result.name == f"{name} Volume"
    assert Path(result.data.filepath).parent == Path(settings.folder)


def test_keeps_volumes_beside_a_saved_file(settings):
    open_box()
    settings.result = "fog"
    bpy.ops.wm.save_as_mainfile(filepath=str(HOME / "scene.blend"))
    assert bake().data.filepath == "//windvox/Box.001.windvox.vdb"
    assert (HOME / "windvox/Box.001.windvox.vdb").exists()


def test_can_be_switched_off(_settings):
    bpy.ops.preferences.addon_disable(module=PACKAGE)
    assert not hasattr(bpy.context.scene, "windvox")


outcomes = {}
for name, case in list(globals().items()):
    if name.startswith("test_"):
        try:
            case(reset())
            assert not scratch_folders()
            outcomes[name] = "passed"
        except Exception:
            outcomes[name] = traceback.format_exc()
(HOME / "outcomes.json").write_text(json.dumps(outcomes))
