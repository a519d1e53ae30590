import { expect, it } from 'vitest';
import { BLUE, colourAt, expectQuarters, GREEN, GREY, pointColours, quarters, readColoured, RED } from './colours.ts';
import { fixture, usda, zip } from './files.ts';

const halves = (geometry, x) => [colourAt(geometry, [x + 0.9, 0.1]), colourAt(geometry, [x + 0.1, 0.9])];

it("reads an FBX's embedded texture, its materials by face, and its vertex colours", async () => {
  const { geometry } = await readColoured('a.fbx', fixture('painted.fbx'));
  expectQuarters(geometry, [null, GREEN, BLUE, GREY]);
  expect(halves(geometry, 2)).toEqual([GREY, [0, 0, 255]]);
  expect(colourAt(geometry, [4.3, 0.6])).toEqual([128, 0, 255]);
});

const textFbx = (content = '') => `Objects: {
  Geometry: 1, "Geometry::", "Mesh" {
    Vertices: *12 { a: 0,0,0, 100,0,0, 100,100,0, 0,100,0 }
    PolygonVertexIndex: *4 { a: 0,1,2,-4 }
    LayerElementUV: 0 { Name: "light"\n MappingInformationType: "AllSame"\n UV: *2 { a: 0,0 } }
    LayerElementUV: 1 { Name: "paint"\n MappingInformationType: "ByVertice"\n UV: *8 { a: 0,0, 1,0, 1,1, 0,1 } }
  }
  Model: 2, "Model::Square", "Mesh" {}
  Material: 3, "Material::Paint", "" { Properties70: { P: "DiffuseColor", "Color", "", "A",0,0,1 } }
  Texture: 4, "Texture::", "" {
    RelativeFilename: "D:\\art\\paint.png"
    Properties70: { P: "UVSet", "KString", "", "", "paint"\n P: "Translation", "Vector", "", "A",0.5,0,0 }
  }
  Video: 5, "Video::", "Clip" { ${content} }
}
Connections: { C: "OO",1,2\n C: "OO",3,2\n C: "OP",4,3, "DiffuseColor"\n C: "OO",5,4 }`;

it("finds a text FBX's texture beside it or in it, and else gives the material's colour", async () => {
  const [head, tail] = [quarters.subarray(0, 30), quarters.subarray(30)].map((piece) => piece.toString('base64'));
  for (const { geometry } of [
    await readColoured('a.fbx', textFbx(), { 'paint.png': quarters }),
    await readColoured('a.fbx', textFbx(`Content: ,\n"${head}",\n"${tail}"`)),
  ]) {
    expectQuarters(geometry, [GREEN, RED, GREY, BLUE]);
  }
  const { geometry, remarks } = await readColoured('a.fbx', textFbx());
  expect(colourAt(geometry, [0.3, 0.6])).toEqual([0, 0, 255]);
  expect(remarks).toMatch(/"paint.png": it was not found/);
});

it.each([
  ['a.usda', fixture('painted.usda'), { 'maps/quarters.png': quarters }],
  ['a.usdc', fixture('painted.usdc'), { 'quarters.png': quarters }],
  ['a.usdz', zip({ 'in/a.usdc': fixture('painted.usdc'), 'in/maps/quarters.png': quarters }, 0), {}],
])('reads the preview surfaces and display colours of %s', async (name, content, siblings) => {
  const { geometry, remarks } = await readColoured(name, content, siblings);
  expectQuarters(geometry, [null, GREEN, BLUE, GREY]);
  // (u, v) becomes (1.5 − v, u).
  expectQuarters(geometry, [GREY, GREEN, BLUE, RED], [2, 0]);
  expect(colourAt(geometry, [4.3, 0.6])).toEqual([0, 0, 255]);
  expect([halves(geometry, 6), remarks]).toEqual([[GREY, [0, 255, 0]], '']);
});

it('colours USD points, and warns of a shader that it does not know', async () => {
  const points = `def Points "P" {
    point3f[] points = [(0, 0, 0), (1, 0, 0)]
    color3f[] primvars:displayColor = [(1, 0, 0), (0, 0, 1)] (interpolation = "vertex")
    rel material:binding = </Fancy>
  }
  def Material "Fancy" {}`;
  const { geometry, remarks } = await readColoured('a.usda', usda(points));
  expect(pointColours(geometry)).toEqual([
    [255, 0, 0],
    [0, 0, 255],
  ]);
  expect(remarks).toMatch(/"Fancy": it has no UsdPreviewSurface/);
});
