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
