import { voxelReader } from '../../src/compute/cells.ts';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { drawVoxels } from '../../src/engine/preview/draw-voxels.ts';
import { opennessOf } from '../../src/engine/preview/openness.ts';
import { colouredValues, describeValue, scaleOf } from '../../src/renderer/viewport/colour-scale.ts';
import { graph } from '../support/graphs.ts';
import { box, join, keepFaces, sphere } from '../support/shapes.ts';
import { ballDistance, eachVoxel, volumeOf } from '../support/volumes.ts';
import { chain, FIELD, previewEngine, VOLUME } from './preview-engine.ts';
import { describe, expect, it } from 'vitest';

const sceneJob = { id: 1, target: VOLUME, maxResolution: 512, volumeStyle: 'surface', samples: false, known: [] };
const around = { min: [-2, -2, -2], max: [2, 2, 2] };
const sliceJob = {
  id: 1,
  target: FIELD,
  maxResolution: 512,
  mode: 'value',
  axis: 1,
  position: 0.1,
  bounds: around,
  pixels: 20,
  rounds: 1,
};

function resultOf(outcome) {
  expect(outcome.failure).toBeUndefined();
  return outcome.result;
}

/** The world position of each pixel's centre, with its value. */
function pixelsOf({ axis, bounds, width, height, values }, position) {
  return Array.from(values, (value, index) => {
    const shares = {
      [(axis + 1) % 3]: ((index % width) + 0.5) / width,
      [(axis + 2) % 3]: (Math.floor(index / width) + 0.5) / height,
    };
    return {
      value,
      point: bounds.min.map((low, k) => (k === axis ? position : low + shares[k] * (bounds.max[k] - low))),
    };
  });
}

const size = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

describe('a scene', () => {
  it('comes coarse when asked, says what the graph asks for, and writes nothing', async () => {
    const engine = previewEngine(sphere());
    const document = chain({ resolution: 40 });
    const coarse = resultOf(await engine.scene({ ...sceneJob, document, maxResolution: 10 }));
    const fine = resultOf(await engine.scene({ ...sceneJob, document }));
    expect([coarse.askedResolution, coarse.voxelSize, fine.voxelSize]).toEqual([
      40,
      expect.closeTo(0.2),
      expect.closeTo(0.05),
    ]);
    const { positions, frame, normals } = fine.layers[0].drawing;
    for (let i = 0; i < positions.length; i += 3) {
      const point = [0, 1, 2].map((k) => frame.centre[k] + frame.unit * positions[i + k]);
      expect(Math.hypot(...point)).toBeCloseTo(1, 1);
      expect(point.reduce((sum, value, k) => sum + value * normals[i + k], 0)).toBeGreaterThan(110);
    }
    expect([...engine.files.held.keys()]).toEqual(['mesh.obj']);
  });

  it('is drafted without distances, to within a voxel, and only when a finer one will follow', async () => {
    const engine = previewEngine(sphere());
    const job = { ...sceneJob, draft: true, maxResolution: 20 };
    const draft = await engine.scene({ ...job, document: chain({ resolution: 40 }) });
    expect(draft.result.caption).toMatch(/^Draft/);
    expect(Object.keys(draft.summary.seconds)).not.toContain('distance');
    const { positions, frame } = draft.result.layers[0].drawing;
    for (let i = 0; i < positions.length; i += 3) {
      expect(Math.abs(frame.unit * Math.hypot(...positions.subarray(i, i + 3)) - 1)).toBeLessThan(0.1);
    }
    expect(resultOf(await engine.scene({ ...job, document: chain({ resolution: 20 }) })).caption).toMatch(
      /^Signed distance/,
    );
  });

  it.each([
    ['a thick box stays as it is', box([0, 0, 0], [1, 1, 1]), 1, false],
    ['a thin slab is thickened on its voxels', box([0, 0, 0], [1, 1, 0.1]), 0.4, false],
    ['a sheet, which has no voxels, is thickened on the mesh', keepFaces(box(), (_, face) => face < 2), 0.4, true],
  ])('in a draft with a thickness, %s', async (_, mesh, least, onMesh) => {
    const document = chain({ resolution: 40, thickness: 0.4 });
    const warnings = [];
    const outcome = await previewEngine(mesh).scene(
      { ...sceneJob, draft: true, maxResolution: 24, document },
      ({ type, message }) => type === 'warning' && warnings.push(message),
    );
    const { min, max } = resultOf(outcome).bounds;
    expect(Math.abs(Math.min(...max.map((high, axis) => high - min[axis])) - least)).toBeLessThan(0.09);
    expect('thickness' in outcome.summary.seconds).toBe(onMesh);
    expect(warnings).toEqual([]);
  });

  it('has the source as it was before repair, and the samples, and sends neither twice', async () => {
    const engine = previewEngine(join(box(), box()));
    const job = { ...sceneJob, document: chain({ samples: 3000 }), sources: true, samples: true };
    const { layers } = resultOf(await engine.scene(job));
    expect(layers.map(({ role }) => role)).toEqual(['source', 'samples', 'result']);
    expect([layers[0].drawing.triangles.length, layers[1].drawing.positions.length]).toEqual([24 * 3, 3000 * 3]);
    const again = resultOf(await engine.scene({ ...job, volumeStyle: 'voxels', known: layers.map(({ id }) => id) }));
    expect(again.layers.map(({ drawing }) => drawing?.type)).toEqual([undefined, undefined, 'voxels']);
  });

  it('has the same float32 points at survey coordinates and in micrometres', async () => {
    const drawn = [];
    for (const mesh of [sphere(), sphere(1, [5e5, 5.4e6, 300]), sphere(1e-6)]) {
      const target = { node: 'import', socket: 'geometry' };
      drawn.push(
        resultOf(await previewEngine(mesh).scene({ ...sceneJob, document: chain(), target })).layers[0].drawing
          .positions,
      );
    }
    for (const other of drawn.slice(1)) expect(size(other.map((value, i) => value - drawn[0][i]))).toBeLessThan(1e-7);
  });

  it.each(['points', 'faces'])('colours classified %s by side', async (domain) => {
    const document = graph(
      {
        mesh: ['import', { path: 'mesh.obj' }],
        ball: ['shape', { detail: 12 }],
        field: ['winding-number'],
        sides: ['classify', { domain }],
      },
      'mesh.geometry -> field.geometry',
      'field.field -> sides.field',
      'ball.geometry -> sides.geometry',
    );
    const outcome = await previewEngine(box([0.01, -3, -3], [3, 3, 3])).scene({
      ...sceneJob,
      document,
      target: { node: 'sides', socket: 'geometry' },
    });
    const { colouring, positions } = resultOf(outcome).layers[0].drawing;
    expect(colouring.kind).toBe('side');
    const clear = [...colouring.values.entries()].filter(([point]) => Math.abs(positions[3 * point]) > 0.3);
    expect(clear.length).toBeGreaterThan(10);
    for (const [point, side] of clear) expect(side).toBe(Number(positions[3 * point] > 0));
  });
});

describe('a volume', () => {
  const grid = gridAt([-2, -1.9, -1.3], 0.1, [41, 39, 27]);

  it('as voxels has just the faces between inside and outside, also at tiles and at the end of the grid', async () => {
    const volume = volumeOf(grid, (...point) => Number(ballDistance(1.9)(...point) < 0), { kind: 'occupancy' });
    const read = voxelReader(volume);
    const expected = [];
    eachVoxel(volume, (value, _, voxel) => {
      for (const side of value ? [0, 1, 2, 4, 5, 6] : []) {
        if (!read(...voxel.map((at, axis) => at + (axis === (side & 3) ? (side & 4 ? 1 : -1) : 0))))
          expected.push([...voxel, side].join());
      }
    });
    const { faces } = await drawVoxels(volume, (value) => value > 0.5, createTask());
    const found = Array.from({ length: faces.length / 4 }, (_, i) =>
      [...faces.subarray(4 * i, 4 * i + 3), faces[4 * i + 3] & 7].join(),
    );
    expect(found.length).toBe(expected.length);
    expect(found.filter((face) => !expected.includes(face))).toEqual([]);
    expect(new Set(found).size).toBe(found.length);
  });

  it('is shaded in a crease, and not in the open', () => {
    const openness = opennessOf(
      volumeOf(grid, (x, _, z) => Math.min(x, z)),
      (value) => value < 0,
    );
    expect(openness(1.5, 0, 0, 0, 0, 1)).toBe(1);
    expect(openness(0.02, 0, 0, 0, 0, 1)).toBeLessThan(0.5);
  });
});

describe('a slice', () => {
  const [low, high] = [
    [-1.2, -0.4, 0],
    [0.4, 1.6, 0.8],
  ];

  it.each([0, 1, 2])('across axis %i puts each value of a field and of a volume in its place', async (axis) => {
    const engine = previewEngine(box(low, high));
    for (const target of [FIELD, VOLUME]) {
      const slice = resultOf(
        await engine.slice({ ...sliceJob, document: chain({ resolution: 20 }), target, axis, position: 0.23 }),
      );
      const pixels = pixelsOf(slice, 0.23).map(({ value, point }) => [
        target === FIELD ? value > 0.5 : value < 0,
        point.every((at, k) => at > low[k] && at < high[k]),
      ]);
      expect(pixels.filter(([found]) => found).length).toBeGreaterThan(20);
      expect(pixels.filter(([found, expected]) => found !== expected)).toEqual([]);
    }
  });

  it('follows a tilted plane', async () => {
    const engine = previewEngine(box([0, -1, -1], [1, 1, 1]));
    // A quarter turn about z lays the plane y = 0.1 on x = 0.5, which the box fills from −1 to 1.
    const tilt = { pivot: [0.5, 0.1, 0], degrees: [90, 0] };
    for (const target of [FIELD, VOLUME]) {
      const { values } = resultOf(
        await engine.slice({ ...sliceJob, document: chain({ resolution: 20 }), target, tilt }),
      );
      const inside = values.filter((value) => (target === FIELD ? value > 0.5 : value < 0));
      expect(inside.length / values.length).toBeCloseTo(4 / 16, 1);
    }
  });

  it("does not call the band's limit a distance", async () => {
    const job = { ...sliceJob, document: chain({ resolution: 20 }), target: VOLUME };
    const slice = resultOf(await previewEngine(box()).slice(job));
    expect(new Set(Array.from(slice.values, (value) => describeValue(slice, value)))).toContain('−0.25, inside');
    expect(slice.range.map((value) => describeValue(slice, value))[0]).toBe('Inside, beyond the band of 0.3');
  });

  it('of a stochastic field converges round by round, in its errors and toward the exact sum', async () => {
    const engine = previewEngine(sphere());
    const document = chain({ samples: 4000, sum: { method: 'stochastic' } });
    for (const mode of ['error', 'difference']) {
      const rounds = [];
      const last = resultOf(
        await engine.slice({ ...sliceJob, document, mode, pixels: 32, rounds: 7 }, undefined, (slice) =>
          rounds.push(slice),
        ),
      );
      expect([...rounds, last].map(({ convergence }) => convergence.round)).toEqual([1, 2, 3, 4, 5, 6, 7]);
      expect(size(last.values)).toBeGreaterThan(0);
      expect(size(last.values)).toBeLessThan(size(rounds[0].values) / 3);
    }
  });

  it('of an exact field differs from the exact sum nowhere', async () => {
    const job = { ...sliceJob, document: chain({ sum: { method: 'exact' } }), mode: 'difference' };
    expect(size(resultOf(await previewEngine(sphere()).slice(job)).values)).toBe(0);
  });

  it('shows doubt across a hole and nowhere on a closed mesh, even with no field in the graph', async () => {
    const doubtful = async (mesh) => {
      const job = {
        ...sliceJob,
        document: chain(),
        target: { node: 'import', socket: 'geometry' },
        mode: 'doubt',
        pixels: 40,
      };
      const slice = resultOf(await previewEngine(mesh).slice(job));
      return pixelsOf({ ...slice, values: colouredValues(slice) }, 0.1).filter(({ value }) => value > 0.7);
    };
    expect(await doubtful(box())).toEqual([]);
    const found = await doubtful(keepFaces(box(), (centre) => centre[2] < 1));
    expect(found.length).toBeGreaterThan(10);
    for (const { point } of found)
      expect(Math.hypot(Math.max(Math.abs(point[0]) - 1, 0), point[2] - 1)).toBeLessThan(0.5);
  });

  it('keeps the colours of 0, ½ and 1 where parts overlap, and labels the overlap', () => {
    const [plain, overlapping] = [1, 3].map((most) =>
      scaleOf({ mode: 'value', quantity: 'winding', range: [0, most] }),
    );
    expect(overlapping.stops.slice(0, 7)).toEqual(plain.stops.slice(0, 7));
    expect(overlapping.labelled.map((at) => overlapping.stops[at])).toEqual([0, 0.5, 1, 3]);
  });
});

it('gives Mesh to Volume a draft, a source, defects and doubt, though the graph has no Repair and no field', async () => {
  const engine = previewEngine(keepFaces(box(), (centre) => centre[2] < 1));
  const document = graph(
    { import: ['import', { path: 'mesh.obj' }], solid: ['mesh-to-volume', { resolution: 40 }] },
    'import.geometry -> solid.geometry',
  );
  const job = { ...sceneJob, document, maxResolution: 16 };
  expect(resultOf(await engine.scene({ ...job, draft: true, sources: true }))).toMatchObject({
    caption: expect.stringMatching(/^Draft/),
    layers: [{ role: 'source' }, { role: 'result' }],
    has: { slices: ['value', 'doubt'] },
  });
  expect(resultOf(await engine.defects(job)).found).toMatchObject([{ kind: 'openEdges', count: 1 }]);
  const slice = resultOf(await engine.slice({ ...sliceJob, ...job, mode: 'doubt', pixels: 40 }));
  const doubtful = pixelsOf({ ...slice, values: colouredValues(slice) }, 0.1).filter(({ value }) => value > 0.7);
  expect(doubtful.length).toBeGreaterThan(10);
  for (const { point } of doubtful) expect(Math.abs(point[2] - 1)).toBeLessThan(0.5);
});

it('knows that a grid in a box was held, though by less than a padding', async () => {
  const document = graph(
    { shape: ['shape', { detail: 8 }], solid: ['mesh-to-volume', { grid: 'box', resolution: 18 }] },
    'shape.geometry -> solid.geometry',
  );
  expect(resultOf(await previewEngine(box()).scene({ ...sceneJob, document, maxResolution: 16 })).askedResolution).toBe(
    18,
  );
});

it('finds the defects of the source behind a volume, and draws each', async () => {
  const flipped = box([3, 0, 0], [4, 1, 1]);
  flipped.triangles.subarray(0, 3).reverse();
  const mesh = join(
    keepFaces(box(), (_, face) => face > 0),
    flipped,
  );
  const { found } = resultOf(
    await previewEngine(mesh).defects({ id: 1, document: chain(), target: VOLUME, maxResolution: 16 }),
  );
  expect(
    found.map(({ kind, count, drawings: [{ segments, triangles }] }) => [
      kind,
      count,
      segments.length / 2,
      triangles.length / 3,
    ]),
  ).toEqual([
    ['openEdges', 1, 3, 0],
    ['flippedFaces', 1, 0, 1],
    ['pieceOfFace', 2, 0, 23],
  ]);
  const { frame, positions } = found[1].drawings[0];
  expect(frame.centre[0] + frame.unit * positions[0]).toBeGreaterThan(2.9);
});
