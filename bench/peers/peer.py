"""Does one job with another library: peer.py LIBRARY JOB PARSED.npz RESOLUTION|POINTS.npy OUTPUT."""

import sys

import numpy as np

Arrays = dict[str, np.ndarray]


def voxel_size(mesh: Arrays, resolution: str) -> float:
    return float((mesh["points"].max(0) - mesh["points"].min(0)).max()) / int(resolution)


def grid_shape(mesh: Arrays, resolution: str) -> tuple[int, ...]:
    sides = (mesh["points"].max(0) - mesh["points"].min(0)) / voxel_size(mesh, resolution)
    return tuple(int(side) for side in np.ceil(sides - 1e-4))


def voxel_centres(mesh: Arrays, resolution: str) -> np.ndarray:
    shape, step, low = grid_shape(mesh, resolution), voxel_size(mesh, resolution), mesh["points"].min(0)
    centres = np.empty((*shape, 3))
    for axis, index in enumerate(np.indices(shape, sparse=True)):
        centres[..., axis] = low[axis] + (index + 0.5) * step
    return centres


def openvdb(_job: str, mesh: Arrays, size: str, output: str) -> None:
    import openvdb as vdb

    level_set = vdb.FloatGrid.createLevelSetFromPolygons(
        mesh["points"].astype(np.float32),
        triangles=mesh["triangles"].astype(np.uint32),
        transform=vdb.createLinearTransform(voxel_size(mesh, size)),
    )
    vdb.write(output, level_set)


def libigl(job: str, mesh: Arrays, size: str, output: str) -> None:
    import igl

    places = np.load(size) if job == "points" else voxel_centres(mesh, size)
    queries = places.reshape(-1, 3)
    names = ("points", "triangles") if "triangles" in mesh else ("points", "normals", "areas")
    sources = [mesh[name] for name in names]
    if job == "sdf":
        values = igl.signed_distance(queries, *sources, igl.SIGNED_DISTANCE_TYPE_FAST_WINDING_NUMBER)[0]
    else:
        values = igl.fast_winding_number(*sources, queries)
    stored = values > 0.5 if job == "occupancy" else values.astype(np.float32)
    np.save(output, stored.reshape(places.shape[:-1]))


def meshlib(_job: str, mesh: Arrays, size: str, output: str) -> None:
    from meshlib import mrmeshnumpy, mrmeshpy

    settings = mrmeshpy.MeshToDistanceVolumeParams()
    settings.vol.origin = mrmeshpy.Vector3f(*mesh["points"].min(0))
    settings.vol.voxelSize = mrmeshpy.Vector3f.diagonal(voxel_size(mesh, size))
    settings.vol.dimensions = mrmeshpy.Vector3i(*grid_shape(mesh, size))
    settings.dist.signMode = mrmeshpy.SignDetectionMode.HoleWindingRule
    source = mrmeshnumpy.meshFromFacesVerts(mesh["triangles"].astype(np.int32), mesh["points"])
    volume = mrmeshpy.meshToDistanceVolume(source, settings)
    np.save(output, mrmeshnumpy.getNumpy3Darray(volume).astype(np.float32))


def warp(_job: str, mesh: Arrays, size: str, output: str) -> None:
    from warp_distance import signed_distances

    centres = voxel_centres(mesh, size)
    values = signed_distances(mesh["points"], mesh["triangles"], centres.reshape(-1, 3))
    np.save(output, values.reshape(centres.shape[:-1]))


if __name__ == "__main__":
    library, job, parsed, size, output = sys.argv[1:]
    run = {"OpenVDB": openvdb, "libigl": libigl, "MeshLib": meshlib, "Warp": warp}[library]
    run(job, dict(np.load(parsed)), size, output)
