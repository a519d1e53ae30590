"""What the user chooses: once for the machine, and for each scene."""

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, PointerProperty, StringProperty

# From 4.5 on, a path may start with // only where its property says so.
RELATIVE = {"options": {"PATH_SUPPORTS_BLEND_RELATIVE"}} if bpy.app.version >= (4, 5, 0) else {}


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    command: StringProperty(
        name="Windvox",
        description="The windvox command, or dist/node/windvox.js in a checkout. Empty looks on PATH",
        subtype="FILE_PATH",
    )
    node: StringProperty(
        name="Node.js",
        description="The node program. Empty looks beside the windvox command, then on PATH",
        subtype="FILE_PATH",
    )
    backend: EnumProperty(
        name="Back End",
        items=[
            ("auto", "Automatic", "A hardware GPU if there is one, else the CPU"),
            ("cpu", "CPU", "Leaves the GPU to Blender"),
            ("gpu", "GPU", "Any WebGPU adapter"),
        ],
    )

    def draw(self, _context: bpy.types.Context) -> None:
        for name in ("command", "node", "backend"):
            self.layout.prop(self, name)


class Settings(bpy.types.PropertyGroup):
    result: EnumProperty(
        name="Result",
        items=[
            ("mesh", "Mesh", "A closed mesh that faces outward"),
            ("fog", "Fog Volume", "A density that is 1 inside, for rendering"),
            ("sdf", "Distance Volume", "A signed distance grid, for geometry nodes"),
            ("graph", "Saved Graph", "Whatever a graph from the Windvox editor makes of the selection"),
        ],
    )
    sizing: EnumProperty(
        name="Voxels",
        items=[
            ("resolution", "Amount", "Count voxels along the longest side"),
            ("voxel_size", "Size", "Give the size of a voxel, so that separate bakes share one lattice"),
        ],
    )
    resolution: IntProperty(
        name="Resolution", description="Voxels along the selection's longest side", default=128, min=1, max=8192
    )
    voxel_size: FloatProperty(
        name="Voxel Size", description="The side of one voxel", default=0.02, min=1e-6, precision=4, unit="LENGTH"
    )
    rule: EnumProperty(
        name="Inside",
        # A .blend file saves the numbers, so they never change.
        items=[
            ("auto", "Automatic", "Fills bodies with holes, leaves rooms and cups open, and keeps sheets", 3),
            ("nonzero", "Non-zero", "Overlapping parts merge, whichever way they face", 0),
            ("positive", "Positive", "Parts that face inward carve", 1),
            ("even-odd", "Even-odd", "Where two parts overlap is outside", 2),
        ],
        default="auto",
    )
    thickness: FloatProperty(
        name="Thickness",
        description="Sheets, wires and walls thinner than this come out this thick",
        min=0,
        precision=4,
        unit="LENGTH",
    )
    keep_thin: BoolProperty(
        name="Keep Thin Parts",
        description="Make sheets, wires and thin walls just thick enough to hold together",
        default=True,
    )
    fill_cavities: BoolProperty(name="Fill Cavities", description="Make every sealed or pinholed hollow solid")
    fill_at: PointerProperty(
        name="Fill At", description="An object, such as an empty, in a room or hollow to fill", type=bpy.types.Object
    )
    open_at: PointerProperty(
        name="Open At", description="An object, such as an empty, in a hollow to leave open", type=bpy.types.Object
    )
    shell: FloatProperty(
        name="Shell",
        description="Above 0, every face becomes a wall this thick, and nothing is filled",
        min=0,
        precision=4,
        unit="LENGTH",
    )
    frames: EnumProperty(
        name="Frames",
        items=[
            ("current", "Current", "One volume, of the scene as it is now"),
            ("scene", "Scene Range", "A sequence that plays over the scene's frame range"),
            ("custom", "Custom Range", "A sequence that plays from Start to End"),
        ],
    )
    frame_start: IntProperty(name="Start", description="The first frame to bake", default=1)
    frame_end: IntProperty(name="End", description="The last frame to bake", default=24)
    repair: BoolProperty(name="Repair", description="Weld points and turn faces outward first", default=True)
    graph: StringProperty(name="Graph", description="A .windvox.json file", subtype="FILE_PATH", **RELATIVE)
    graph_input: StringProperty(
        name="Import Node", description="The id of the node that takes the selection, where the graph has several"
    )
    folder: StringProperty(
        name="Folder",
        description="Where volumes are kept. Blender links to these files and does not copy them",
        default="//windvox/",
        subtype="DIR_PATH",
        **RELATIVE,
    )
