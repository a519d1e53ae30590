"""Parses an input for the peers, and scatters query points over it: prepare.py INPUT PARSED.npz POINTS.npy."""

import sys
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

QUERIES = 4_000_000
NEIGHBOURS = 12


def parse_obj(path: str) -> dict[str, np.ndarray]:
    lines = Path(path).read_text(errors="replace").splitlines()
    points = np.array([line.split()[1:4] for line in lines if line.startswith("v ")], dtype=float)
    corners = [[word.partition("/")[0] for word in line.split()[1:]] for line in lines if line.startswith("f ")]
    in_use, triangles = np.unique(np.array(corners, dtype=np.int64) - 1, return_inverse=True)
    return {"points": points[in_use], "triangles": triangles.reshape(-1, 3)}


def parse_scan(path: str) -> dict[str, np.ndarray]:
    """libigl wants areas, and no two points at one place. That is seen to here, outside its time."""
    rows = np.loadtxt(path)
    points, normals = np.hsplit(rows[np.unique(rows[:, :3], axis=0, return_index=True)[1]], 2)
    reach = cKDTree(points).query(points, NEIGHBOURS + 1)[0][:, -1]
    return {"points": points, "normals": normals, "areas": np.pi * reach**2 / NEIGHBOURS}


if __name__ == "__main__":
    source, parsed, queries = sys.argv[1:]
    arrays = parse_scan(source) if source.endswith(".xyz") else parse_obj(source)
    np.savez(parsed, **arrays)
    low, high = arrays["points"].min(0), arrays["points"].max(0)
    np.save(queries, low + (high - low) * np.random.default_rng(7).random((QUERIES, 3)))
