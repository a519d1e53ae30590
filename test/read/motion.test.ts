import { expect, it } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { readGeometry } from '../../src/formats/read/index.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import {
  bytesOf,
  expectBox,
  expectRefusal,
  fixture,
  gltf,
  HIGH,
  LOW,
  read,
  readWithRemarks,
  textFbx,
  usda,
  usdMesh,
} from './files.ts';
import { animate, boxDocument, writeGlb } from './gltf-writer.ts';

async function factsOf(name, content, options = {}) {
  const facts = {};
  await readGeometry(name, bytesOf(content), options, createTask({ onState: (key, value) => (facts[key] = value) }));
  return facts;
}

const shiftAt = async (name, content, options) => boundsOf(await read(name, content, options)).min[0] - LOW[0];
const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));

function moving(interpolation, values) {
  const made = boxDocument();
  made.node.setTranslation([-5, 0, 0]);
  animate(
    made,
    'Armature|Walk',
    made.node,
    'translation',
    [1, 3],
    values.flatMap((x) => [x, 0, 0]),
    interpolation,
  );
  animate(made, 'Run', made.node, 'translation', [0.5, 0.75], [100, 0, 0, 200, 0, 0]);
  return writeGlb(made.document);
}

it.each([
  ['LINEAR', [2, 6], [2, 2, 3, 6, 6]],
  ['STEP', [2, 6], [2, 2, 2, 6, 6]],
  // It leaves at 4 a second and arrives at rest: 2 + 4 · 5/32 + 4 · 2 · 9/64.
  ['CUBICSPLINE', [9, 2, 4, 0, 6, 9], [2, 2, 3.75, 6, 6]],
])('plays %s keys of a glTF, and holds the first and the last', async (interpolation, values, expected) => {
  const glb = await moving(interpolation, values);
  expect(await Promise.all([0, 2, 3, 6, 99].map((frame) => shiftAt('a.glb', glb, { frame, fps: 2 })))).toEqual(
    near(expected),
  );
});

it('gives the saved pose without a frame, and states what there is to play', async () => {
  const glb = await moving('LINEAR', [2, 6]);
  expect(await shiftAt('a.glb', glb, {})).toBe(-5);
  expect(await factsOf('a.glb', glb)).toEqual({
    animations: '["Armature|Walk","Run"]',
    animation: 'Armature|Walk',
    frames: '24-72',
  });
  expect(await factsOf('a.glb', glb, { animation: 'run', fps: 30 })).toMatchObject({
    animation: 'Run',
    frames: '15-23',
  });
  expect(await factsOf('a.gltf', gltf())).toEqual({});
});

it('chooses an animation by its name', async () => {
  const glb = await moving('LINEAR', [2, 6]);
  const choices = [{ animation: 'Run', frame: 15 }, { animation: 'Run' }, { animation: 'walk', frame: 48 }];
  expect(await Promise.all(choices.map((options) => shiftAt('a.glb', glb, options)))).toEqual([150, 100, 4]);
  expect((await readWithRemarks('a.glb', glb, { frame: 0 })).remarks).toMatch(/"Armature\|Walk", the first of 2/);
  await expectRefusal('a.glb', glb, /no animation "Fly"; it has "Armature\|Walk", "Run"/, { animation: 'Fly' });
  await expectRefusal('a.gltf', gltf(), /no animation "Fly", nor any other/, { animation: 'Fly' });
});

it('plays animations of different things together if asked, and warns if not', async () => {
  const made = boxDocument();
  const parent = made.document.createNode().addChild(made.node);
  made.scene.addChild(parent);
  animate(made, 'BoxAction', made.node, 'translation', [0, 1], [0, 0, 0, 1, 0, 0]);
  animate(made, 'ParentAction', parent, 'translation', [0, 2], [0, 0, 0, 20, 0, 0]);
  const glb = await writeGlb(made.document);
  expect(await shiftAt('a.glb', glb, { frame: 24 })).toBe(1);
  expect((await readWithRemarks('a.glb', glb, { frame: 24 })).remarks).toMatch(/first of 2 animations that each move/);
  expect(await shiftAt('a.glb', glb, { frame: 24, animation: 'all' })).toBe(11);
  expect(await factsOf('a.glb', glb, { animation: 'all' })).toMatchObject({ frames: '0-48' });
});

it('refuses a damaged animation only when it is played', async () => {
  const text = gltf(undefined, { animations: [{ samplers: [{ input: 9 }] }] });
  expectBox(await read('a.gltf', text));
  await expectRefusal('a.gltf', text, /accessors\[9\], which does not exist/, { frame: 1 });
});

it('turns a joint the short way at an even pace, and morphs before it skins', async () => {
  const made = boxDocument();
  const { document, accessor, primitive, node, scene } = made;
  const joint = document.createNode();
  scene.addChild(joint);
  node.setSkin(document.createSkin().addJoint(joint));
  const offsets = accessor(
    'VEC3',
    new Float32Array(24).map((_, i) => (i % 3 === 0 ? 8 : 0)),
  );
  primitive
    .setAttribute('JOINTS_0', accessor('VEC4', new Uint8Array(32)))
    .setAttribute(
      'WEIGHTS_0',
      accessor(
        'VEC4',
        new Float32Array(32).map((_, i) => Number(i % 4 === 0)),
      ),
    )
    .addTarget(document.createPrimitiveTarget().setAttribute('POSITION', offsets));
  // 120° about z, written with the far sign.
  const animation = animate(made, 'Both', joint, 'rotation', [0, 1], [0, 0, 0, 1, 0, 0, -Math.sqrt(0.75), -0.5]);
  animate(made, animation, node, 'weights', [0, 1], [0, 1]);
  const geometry = await read('a.glb', await writeGlb(document), { frame: 18 });
  expectBox(geometry, [-HIGH[1], LOW[0] + 6, LOW[2]], [-LOW[1], HIGH[0] + 6, HIGH[2]], 4);
});

it("poses an FBX's skin and blend shape as Blender does", async () => {
  const poses = JSON.parse(fixture('rig-fbx.json'));
  for (const [frame, expected] of Object.entries(poses)) {
    expect([...(await read('a.fbx', fixture('rig.fbx'), { frame: Number(frame) })).positions]).toEqual(near(expected));
  }
  expect([...(await read('a.fbx', fixture('rig.fbx'))).positions]).toEqual(near(poses[3]));
  expect(await factsOf('a.fbx', fixture('rig.fbx'))).toMatchObject({ animation: 'Scene', frames: '0-8' });
});

const bitsOf = (value) => new Int32Array(Float32Array.of(value).buffer)[0];

it.each([
  ['constant', 0x2, [0, 0, 0], 2],
  ['linear', 0x4, [0, 0, 0], 3],
  ['automatic', 0x108, [0, 0, 0], 2.625],
  ['cubic', 0x408, [bitsOf(4), 0, 0], 3.75],
  // Both handles lie along the line, so their lengths change nothing.
  ['weighted', 0x3000408, [bitsOf(2), bitsOf(2), 9000 + (1000 << 16)], 3],
])('plays %s keys of a text FBX', async (_, flags, data, expected) => {
  const array = (name, values) => `${name}: *${values.length} { a: ${values.join()} }`;
  const curve = Object.entries({
    KeyTime: [46186158000, 3 * 46186158000],
    KeyValueFloat: [2, 6],
    KeyAttrFlags: [flags],
    KeyAttrDataFloat: [...data, 0],
    KeyAttrRefCount: [2],
  }).map(([name, values]) => array(name, values));
  const objects = `AnimationStack: 10, "AnimStack::Go", "" {}\nAnimationLayer: 11, "AnimLayer::", "" {}
    AnimationCurveNode: 12, "AnimCurveNode::T", "" {}\nAnimationCurve: 13, "AnimCurve::", "" {${curve.join('\n')}}\n`;
  const links = 'C: "OO",11,10\nC: "OO",12,11\nC: "OP",12,3,"Lcl Translation"\nC: "OP",13,12,"d|X"\n';
  const text = textFbx().replace('Texture: 4', `${objects}$&`).replace('C: "OO",3,0', `${links}$&`);
  expect(await Promise.all([3, 6].map((frame) => shiftAt('a.fbx', text, { frame, fps: 2 })))).toEqual(
    near([expected, 6]),
  );
});

it("plays an FBX's Visibility, which children inherit unless Blender wrote the file", async () => {
  const objects = `AnimationStack: 10, "AnimStack::Go", "" {}\nAnimationLayer: 11, "AnimLayer::", "" {}
    AnimationCurveNode: 12, "AnimCurveNode::Visibility", "" {}\nAnimationCurve: 13, "AnimCurve::", "" {
    KeyTime: *2 { a: 0,46186158000 }\nKeyValueFloat: *2 { a: 1,0 }\nKeyAttrFlags: *1 { a: 2 }\n}\n`;
  const links = 'C: "OO",11,10\nC: "OO",12,11\nC: "OP",12,3,"Visibility"\nC: "OP",13,12,"d|Visibility"\n';
  const text = textFbx().replace('Texture: 4', `${objects}$&`).replace('C: "OO",3,0', `${links}$&`);
  const trianglesAt = async (content, frame) => (await read('a.fbx', content, { frame })).triangles.length / 3;
  expect([await trianglesAt(text, 23), await trianglesAt(text, 24)]).toEqual([12, 0]);
  const blender = text.replace('GlobalSettings', 'FBXHeaderExtension: { Creator: "Blender (stable FBX IO)" }\n$&');
  expect(await trianglesAt(blender, 24)).toBe(12);

  const hidden = textFbx({ model: { Visibility: 0 } });
  expect([await trianglesAt(hidden, 0), await trianglesAt(hidden)]).toEqual([0, 12]);
  expect((await readWithRemarks('a.fbx', hidden)).remarks).toMatch(/"Box \{1\}" is hidden/);
});

it.each(['rig.usda', 'rig.usdc'])('poses %s as OpenUSD does', async (name) => {
  const poses = JSON.parse(fixture('rig-usd.json'));
  for (const [frame, expected] of Object.entries(poses)) {
    expect([...(await read(name, fixture(name), { frame: Number(frame) })).positions]).toEqual(near(expected));
  }
  expect([...(await read(name, fixture(name))).positions]).toEqual(near(poses[0]));
  expect(await factsOf(name, fixture(name))).toMatchObject({ frames: '0-24' });
});

it("takes a USD file's range from its samples, however they are spaced", async () => {
  const move =
    'double xformOp:translateX.timeSamples = {-2:1,2 : 5, 6 :7,}\ntoken[] xformOpOrder = ["xformOp:translateX"]';
  const text = usda(usdMesh().replace('{', `{\n${move}`));
  expect(await factsOf('a.usda', text)).toMatchObject({ frames: '-2-6' });
  expect(await Promise.all([0, 4].map((frame) => shiftAt('a.usda', text, { frame })))).toEqual(near([3, 6]));
});
