import { expect, it } from 'vitest';
import { box } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';
import { BLUE, colourAt, expectQuarters, GREEN, GREY, quarters, readColoured, RED } from './colours.ts';
import { expectBounds, expectRefusal, partOf, read, readWithRemarks, threeMf, zip } from './files.ts';
import { bambuProject, colouredModel, latticeModel, mesh3mf, prusaProject } from './projects.ts';

const volumesOf = (geometry) =>
  Object.fromEntries(
    geometry.parts.names.map((name) => [name, Number(enclosedVolume(partOf(geometry, name)).toFixed(6))]),
  );
const cutsOf = ({ parts }) =>
  Object.fromEntries(
    parts.cuts.flatMap((cut, i) => (cut.length ? [[parts.names[i], cut.map((part) => parts.names[part])]] : [])),
  );

it.each([
  ['PrusaSlicer', prusaProject],
  ['Bambu Studio', bambuProject],
])("cuts with %s's negative parts, and leaves out its modifiers and supports", async (_, project) => {
  const { geometry, remarks } = await readWithRemarks('a.3mf', zip(project()));
  expect(volumesOf(geometry)).toEqual({ Plate: 1, Hole: 8, Lid: 1 });
  expect(cutsOf(geometry)).toEqual({ Hole: ['Plate'] });
  expect(remarks).toBe('Left out the slicer\'s modifier "Dense", and 2 more such');
  expectBounds(geometry, [0, 0, 0], [2, 2, 2]);
});

it('lets a negative part cut only its own copy of an object, whatever the names', async () => {
  const files = prusaProject();
  files['3D/3dmodel.model'] = files['3D/3dmodel.model'].replace('<build>', '<build><item objectid="1"/>');
  files['Metadata/Slic3r_PE_model.config'] = files['Metadata/Slic3r_PE_model.config'].replace(/Hole|Lid/g, 'Plate');
  const geometry = await read('a.3mf', zip(files));
  expect(cutsOf(geometry)).toEqual({ 'Plate (3)': ['Plate (2)'], 'Plate (5)': ['Plate (4)'] });
});

it('drops a negative part that has nothing to cut', async () => {
  const files = prusaProject();
  files['Metadata/Slic3r_PE_model.config'] = files['Metadata/Slic3r_PE_model.config'].replace(
    'ModelPart',
    'SupportBlocker',
  );
  expect(volumesOf(await read('a.3mf', zip(files)))).toEqual({ Lid: 1 });
});

it("refuses a slicer's part that its mesh lacks", () => {
  const files = prusaProject();
  files['Metadata/Slic3r_PE_model.config'] = files['Metadata/Slic3r_PE_model.config'].replace('"59"', '"60"');
  return expectRefusal('a.3mf', zip(files), /triangles 48 to 60 of object "1", which has 60/);
});

it("leaves out Cura's support blockers", async () => {
  const setting = '<metadatagroup><metadata name="cura:anti_overhang_mesh">True</metadata></metadatagroup>';
  const cube = mesh3mf(box([0, 0, 0], [1, 1, 1]));
  const objects = `<object id="1" name="Eraser">${setting}${cube}</object><object id="2" name="Body">${cube}</object>`;
  const model = `<model><resources>${objects}</resources><build><item objectid="1"/><item objectid="2"/></build></model>`;
  const { geometry, remarks } = await readWithRemarks('a.3mf', threeMf(model));
  expect([geometry.parts.names, remarks]).toEqual([['Body'], 'Left out the slicer\'s support blocker "Eraser"']);
});

function isClosed({ triangles }) {
  const edges = new Set(
    Array.from(triangles, (from: number, i) => `${from} ${triangles[i - (i % 3) + ((i + 1) % 3)]}`),
  );
  return edges.size === triangles.length && [...edges].every((edge) => edges.has(edge.split(' ').reverse().join(' ')));
}

// In units of π. The beam from vertex 0 to 1 is 7 long, and a buried end adds a cone inside its ball.
it.each([
  ['cap="butt"', '', '', 4 * 7],
  ['cap="sphere"', '', '', 4 * 7 + 32 / 3],
  ['cap="hemisphere"', 'r1="1" cap2="butt"', '', 7 + 2 / 3],
  ['cap="butt"', 'r1="1" r2="2"', '', (7 * 7) / 3],
  ['', 'r1="1" r2="2"', '', (7 * 7) / 3 + 2 / 3 + 32 / 3 + 4 / 3],
  ['cap="butt" ballmode="all" ballradius="3"', '', '', 4 * 7 + 2 * 36],
  ['cap="butt" ballmode="mixed" ballradius="9"', '', '<b2:ball vindex="1" r="3"/>', 4 * 7 + 36],
])('gives a beam its volume: %s %s %s', async (lattice, beam, balls, volume) => {
  const geometry = await read(
    'a.3mf',
    threeMf(latticeModel(`radius="2" ${lattice}`, `<b:beam v1="0" v2="1" ${beam}/>`, balls)),
  );
  expect(enclosedVolume(geometry) / Math.PI).toBeCloseTo(volume, 8);
  expect([isClosed(geometry), geometry.segments.length]).toEqual([true, 0]);
});

it('gives many beams fewer sides and the same volume', async () => {
  const geometry = await read(
    'a.3mf',
    threeMf(latticeModel('radius="1" cap="butt"', '<b:beam v1="0" v2="1"/>'.repeat(10_000))),
  );
  expect(geometry.triangles.length / 3).toBe(10_000 * 4 * 8);
  expect(enclosedVolume(geometry) / Math.PI).toBeCloseTo(70_000, 4);
});

it('leaves out short beams, and keeps those without a radius as lines', async () => {
  const beams = '<b:beam v1="0" v2="1"/><b:beam v1="0" v2="2" r1="1"/>';
  const geometry = await read('a.3mf', threeMf(latticeModel('minlength="0.5"', beams)));
  expect([geometry.triangles.length, geometry.segments.length]).toEqual([0, 2]);
  await expectRefusal('a.3mf', threeMf(latticeModel('radius="-1"', beams)), /-1 is not a radius/);
});

it('clips a lattice by cutting', async () => {
  const clipped = (mode) =>
    read(
      'a.3mf',
      threeMf(latticeModel(`radius="1" clippingmode="${mode}" clippingmesh="2"`, '<b:beam v1="0" v2="1"/>')),
    );
  const [outside, inside] = [await clipped('outside'), await clipped('inside')];
  expect([cutsOf(outside), cutsOf(inside)]).toEqual([{ Clip: ['Lattice'] }, { Clip: ['Lattice'] }]);
  expect(volumesOf(outside).Clip).toBe(8);
  const cutter = partOf(inside, 'Clip');
  expect(enclosedVolume({ ...cutter, triangles: cutter.triangles.slice(0, 36) })).toBeCloseTo(-8);
  expect(enclosedVolume(cutter)).toBeGreaterThan(4 * 5 * 8 - 8);
});

it('reads base materials, colours, textures, mixtures and layers', async () => {
  const { geometry, remarks } = await readColoured(
    'a.3mf',
    zip({ '3D/3dmodel.model': colouredModel, '3D/Paint.png': quarters }),
  );
  const at = (square) => colourAt(geometry, [2 * square + 0.6, 0.3]);
  expect([at(0), at(1), at(3), remarks]).toEqual([BLUE, GREEN, [148, 30, 148], '']);
  expect([colourAt(geometry, [2, 1]), colourAt(geometry, [8, 1])]).toEqual([GREY, GREY]);
  expectQuarters(geometry, [RED, GREEN, BLUE, GREY], [4, 0]);
  expect((await readColoured('a.3mf', threeMf(colouredModel))).remarks).toMatch(/"paint.png": the archive lacks it/);
});
