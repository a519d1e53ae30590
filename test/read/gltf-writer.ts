// glTF files from someone else's writer.
import { Document, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { theBox } from './files.ts';

export function boxDocument() {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(theBox.positions)))
    .setAttribute('NORMAL', accessor('VEC3', new Float32Array(24).fill(Math.sqrt(1 / 3))))
    .setIndices(accessor('SCALAR', Uint16Array.from(theBox.triangles)));
  const mesh = document.createMesh('Box').addPrimitive(primitive);
  const node = document.createNode().setMesh(mesh);
  const scene = document.createScene().addChild(node);
  return { document, accessor, primitive, mesh, node, scene };
}

let io;

export async function writeGlb(document, compression = 'none') {
  await MeshoptEncoder.ready;
  io ??= new NodeIO()
    .registerExtensions(ALL_EXTENSIONS)
    .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder });
  if (compression === 'draco') document.createExtension(KHRDracoMeshCompression).setRequired(true);
  if (compression === 'meshopt') document.createExtension(EXTMeshoptCompression).setRequired(true);
  return io.writeBinary(document);
}

export const boxGlb = (compression = 'none') => writeGlb(boxDocument().document, compression);

/** The unit square, which shows its texture upright. */
export function squareDocument(image, mimeType = 'image/png') {
  const made = boxDocument();
  const { document, accessor, primitive } = made;
  const texture = document.createTexture('paint').setImage(new Uint8Array(image)).setMimeType(mimeType);
  const material = document.createMaterial('Paint').setBaseColorTexture(texture);
  primitive
    .setAttribute('POSITION', accessor('VEC3', Float32Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0)))
    .setAttribute('NORMAL', null)
    .setAttribute('TEXCOORD_0', accessor('VEC2', Float32Array.of(0, 1, 1, 1, 1, 0, 0, 0)))
    .setIndices(accessor('SCALAR', Uint16Array.of(0, 1, 2, 0, 2, 3)))
    .setMaterial(material);
  return { ...made, material, texture };
}

/** The JSON, and the files that it names. */
export async function writeGltf(document) {
  const { json, resources } = await new NodeIO().registerExtensions(ALL_EXTENSIONS).writeJSON(document);
  return { json, resources };
}

/** Adds a channel to an animation, or to a new one of this name. */
export function animate({ document, accessor }, named, node, path, times, values, interpolation = 'LINEAR') {
  const animation = typeof named === 'string' ? document.createAnimation(named) : named;
  const type = { rotation: 'VEC4', weights: 'SCALAR' }[path] ?? 'VEC3';
  const sampler = document
    .createAnimationSampler()
    .setInput(accessor('SCALAR', Float32Array.from(times)))
    .setOutput(accessor(type, Float32Array.from(values)))
    .setInterpolation(interpolation);
  const channel = document.createAnimationChannel().setSampler(sampler).setTargetNode(node).setTargetPath(path);
  return animation.addSampler(sampler).addChannel(channel);
}
