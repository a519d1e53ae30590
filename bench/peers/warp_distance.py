"""Signed distance in NVIDIA Warp, on the CPU, with the side from its winding number."""

import numpy as np
import warp as wp


@wp.kernel
def measure(mesh: wp.uint64, queries: wp.array(dtype=wp.vec3), distances: wp.array(dtype=float)) -> None:
    n = wp.tid()
    found = wp.mesh_query_point_sign_winding_number(mesh, queries[n], 1.0e9)
    nearest = wp.mesh_eval_position(mesh, found.face, found.u, found.v)
    distances[n] = found.sign * wp.length(queries[n] - nearest)


def signed_distances(points: np.ndarray, triangles: np.ndarray, queries: np.ndarray) -> np.ndarray:
    with wp.ScopedDevice("cpu"):
        corners = wp.array(triangles.ravel(), dtype=wp.int32)
        mesh = wp.Mesh(wp.array(points, dtype=wp.vec3), corners, support_winding_number=True)
        distances = wp.zeros(len(queries))
        wp.launch(measure, len(queries), [mesh.id, wp.array(queries, dtype=wp.vec3), distances])
        return distances.numpy()
