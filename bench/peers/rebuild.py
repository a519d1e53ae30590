"""MeshLib's rebuild of a mesh at a resolution: python3 rebuild.py INPUT RESOLUTION OUTPUT.stl"""

import sys

from meshlib import mrmeshpy

if __name__ == "__main__":
    source, resolution, output = sys.argv[1:]
    mesh = mrmeshpy.loadMesh(source)
    size = mesh.computeBoundingBox().size()
    settings = mrmeshpy.RebuildMeshSettings()
    settings.voxelSize = max(size.x, size.y, size.z) / int(resolution)
    settings.offsetMode = mrmeshpy.OffsetMode.Sharpening
    settings.decimate = True
    mrmeshpy.saveMesh(mrmeshpy.rebuildMesh(mesh, settings), output)
