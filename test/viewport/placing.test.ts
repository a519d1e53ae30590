import { Matrix4, OrthographicCamera, Vector2, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { Lens } from '../../src/renderer/viewport/lens.ts';
import { bodiesOf, documentOf, gripOf } from '../../src/renderer/viewport/placing/bodies.ts';
import { changed, matrixOf, UNPLACED } from '../../src/renderer/viewport/placing/placement.ts';
import { reckon } from '../../src/renderer/viewport/placing/reckon.ts';
import { graph } from '../support/graphs.ts';
import { box, seeded } from '../support/shapes.ts';
import { previewEngine } from './preview-engine.ts';

const random = seeded(3);
const vector = (size, shift = 0) => [0, 1, 2].map(() => shift + size * (2 * random() - 1));
const anyPlacement = () => ({ translation: vector(5), rotation: vector(170), scale: vector(0.8, 1.2) });
const byEngine = (point, ...placements) =>
  new Vector3(
    ...placements.reduce(transformGeometry, createGeometry({ positions: Float64Array.from(point) })).positions,
  );

describe('a change of placement', () => {
  it.each([1, -1])('does in the viewed world what was asked, also behind a Transform of scale %i', (mirror) => {
    for (let trial = 0; trial < 20; trial++) {
      const [start, later] = [anyPlacement(), { ...anyPlacement(), scale: [2 * mirror, 2, 2] }];
      const [point, pivot, about] = [vector(1), new Vector3(...vector(3)), new Vector3(...vector(1)).normalize()];
      const before = byEngine(point, start, later);
      const after = (change) => byEngine(point, changed(start, change, matrixOf(later), pivot, 1e-9), later);
      const arm = () => before.clone().sub(pivot);
      expect(after({ mode: 'move', by: about }).distanceTo(before.clone().add(about))).toBeLessThan(1e-7);
      const turned = arm()
        .applyAxisAngle(about, Math.PI / 5)
        .add(pivot);
      expect(after({ mode: 'turn', about, degrees: 36 }).distanceTo(turned)).toBeLessThan(1e-3);
      const grown = arm().multiplyScalar(3).add(pivot);
      expect(after({ mode: 'scale', by: [3, 3, 3] }).distanceTo(grown)).toBeLessThan(1e-7);
    }
  });

  it('leaves the angles that a person would write', () => {
    const turn = (start, about, degrees) =>
      changed(start, { mode: 'turn', about: new Vector3(...about), degrees }, new Matrix4(), new Vector3(), 1e-6);
    expect(turn(UNPLACED, [0, 1, 0], 120)).toEqual({ ...UNPLACED, rotation: [0, 120, 0] });
    expect(turn({ ...UNPLACED, rotation: [0, 0, 170] }, [0, 0, 1], 30).rotation).toEqual([0, 0, 200]);
  });
});

describe('the pointer', () => {
  // 100 pixels to a unit, looking down z.
  const lens = new Lens(
    new Matrix4(),
    new OrthographicCamera(-2, 2, 2, -2, -9, 9).projectionMatrix,
    new Vector2(400, 400),
  );
  const axes = [new Vector3(0, 1, 0), new Vector3(-1, 0, 0), new Vector3(0, 0, 1)];
  const motion = {
    lens,
    axes,
    pivot: new Vector3(),
    from: new Vector2(300, 200),
    to: new Vector2(353, 180),
    swept: 0.3,
    snap: false,
  };
  const by = (more) => reckon({ ...motion, ...more }).change.by;

  it('moves freely, along an axis, across one, in steps, and along one that points at the eye', () => {
    const moved = (more) =>
      by({ mode: 'move', ...more })
        .toArray()
        .map((length) => length + 0);
    expect(moved({})).toEqual([0.53, 0.2, 0]);
    expect(moved({ constraint: { axis: 0 } })).toEqual([0.53, 0, 0]);
    expect(moved({ constraint: { axis: 0, own: true } })).toEqual([0, 0.2, 0]);
    expect(moved({ constraint: { axis: 0, across: true } })).toEqual([0, 0.2, 0]);
    expect(moved({ constraint: { axis: 0 }, snap: true })).toEqual([0.6, 0, 0]);
    expect(moved({ constraint: { axis: 2 } })).toEqual([0, 0, 0.2]);
  });

  it("scales the body's own axis that lies along the world's, and never to nothing", () => {
    expect(by({ mode: 'scale', constraint: { axis: 0 }, typed: 2 })).toEqual([1, 2, 1]);
    expect(by({ mode: 'scale', typed: 0 })).toEqual([1, 1, 1]);
    expect(by({ mode: 'scale', to: new Vector2(200, 200) })[0]).toBeGreaterThan(0);
  });
});

describe('the bodies of a graph', () => {
  const cut = (more = {}, ...links) =>
    graph(
      {
        a: ['import', { path: 'mesh.obj' }],
        moved: ['transform', { translation: [1, 0, 0] }],
        b: ['shape', { shape: 'box', translation: [0, 5, 0] }],
        va: ['mesh-to-volume'],
        vb: ['mesh-to-volume'],
        cut: ['sdf-boolean'],
        mesh: ['volume-to-mesh'],
        last: ['transform', { scale: [2, 2, 2] }],
        ...more,
      },
      'a.geometry -> moved.geometry',
      'moved.geometry -> va.geometry',
      'b.geometry -> vb.geometry',
      'va.volume -> vb.like',
      'va.volume -> cut.a',
      'vb.volume -> cut.b',
      'cut.volume -> mesh.volume',
      'mesh.geometry -> last.geometry',
      ...links,
    );
  const seen = (document, node) =>
    bodiesOf(document, { node, socket: 'geometry' }).map(({ root, matrix, ghostly }) => [
      root.node,
      new Vector3().applyMatrix4(matrix).toArray(),
      ghostly,
    ]);

  it('lie where the viewed output has them, and the other operand is the ghost', () => {
    expect(seen(cut(), 'last')).toEqual([
      ['a', [2, 0, 0], false],
      ['b', [0, 10, 0], true],
    ]);
    expect(seen(cut(), 'a')).toEqual([
      ['a', [0, 0, 0], false],
      ['b', [-1, 5, 0], true],
    ]);
  });

  it('are held by the node that places them, and never by one whose place a link decides', () => {
    const held = (document, active) => {
      const { node, placed, chosen } = gripOf(
        document,
        bodiesOf(document, { node: 'last', socket: 'geometry' }, active),
        active,
      );
      return [node, placed, chosen];
    };
    expect(held(cut(), 'va')).toEqual(['moved', true, true]);
    expect(held(cut(), 'cut')).toEqual(['b', true, false]);
    expect(held(cut(), 'last')).toEqual(['last', true, true]);
    expect(held(cut({ v: ['vector'] }, 'v.vector -> moved.translation'), 'moved')).toEqual(['moved', false, true]);
  });

  it('are drawn before they are placed, so a drag asks for nothing new', async () => {
    const ghostOf = (document) => documentOf(document, bodiesOf(document, { node: 'b', socket: 'geometry' })[0]);
    const document = ghostOf(cut());
    expect(ghostOf(cut({ b: ['shape', { shape: 'box', rotation: [9, 0, 0] }] }))).toEqual(document);
    const job = { id: 1, maxResolution: 64, target: { node: 'b', socket: 'geometry' } };
    const engine = previewEngine(box());
    expect((await engine.ghost({ ...job, document })).result.bounds).toEqual({ min: [-1, -1, -1], max: [1, 1, 1] });
    const { result } = await engine.scene({ ...job, document: cut(), volumeStyle: 'surface', known: [] });
    expect(result.bounds).toEqual({ min: [-1, 4, -1], max: [1, 6, 1] });
  });

  it.each([
    ['primitive', true],
    ['noise', false],
  ])('of a %s have a shape: %s', async (type, shaped) => {
    const document = graph({ f: [type] });
    const { result } = await previewEngine(box()).ghost({
      id: 1,
      document,
      maxResolution: 64,
      target: { node: 'f', socket: 'field' },
    });
    expect([result.bounds !== undefined, result.drawing.triangles.length > 0]).toEqual([shaped, shaped]);
  });
});
