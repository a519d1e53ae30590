"""Prints how far two results agree on the inside, as intersection over union: overlap.py JOB OURS THEIRS."""

import sys

import numpy as np

PADDING = 3


def level_set_insides(paths: list[str]) -> list[np.ndarray]:
    import openvdb

    grids = [openvdb.readAll(path)[0][0] for path in paths]
    low, high = (np.array(grids[0].transform.indexToWorld(end)) for end in grids[0].evalActiveVoxelBoundingBox())
    points = (low + (high - low) * np.random.default_rng(7).random((50_000, 3))).tolist()
    readers = [(grid.getConstAccessor().getValue, grid.transform.worldToIndexCellCentered) for grid in grids]
    return [np.array([value_at(index_of(point)) < 0 for point in points]) for value_at, index_of in readers]


def array_insides(job: str, paths: list[str]) -> list[np.ndarray]:
    ours, theirs = (np.load(path) for path in paths)
    if job != "points":
        ours = ours[tuple(slice(PADDING, PADDING + side) for side in theirs.shape)]
    return [values < 0 if job == "sdf" else values > 0.5 for values in (ours, theirs)]


if __name__ == "__main__":
    job, *paths = sys.argv[1:]
    first, second = level_set_insides(paths) if job == "level-set" else array_insides(job, paths)
    print((first & second).sum() / (first | second).sum())
