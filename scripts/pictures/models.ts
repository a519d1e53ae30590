// What there is to draw: the outputs of graphs, and volumes as surfaces or as cubes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { voxelReader } from '../../src/compute/cells.ts';
import { createTask } from '../../src/core/task.ts';
import { perAxis, type Vec3 } from '../../src/core/vector.ts';
import { createMeshingKernels } from '../../src/cpu/meshing/kernels.ts';
import { Pool } from '../../src/cpu/pool.ts';
import { createEngine } from '../../src/engine/engine.ts';
import type { Geometry } from '../../src/geometry/geometry.ts';
import { faceCentres } from '../../src/geometry/measure.ts';
import type { SocketValues } from '../../src/graph/define-node.ts';
import type { GraphDocument, GraphNode, SocketAddress } from '../../src/graph/document.ts';
import { parseDocument } from '../../src/graph/parse-document.ts';
import { nodeCpuPlatform } from '../../src/node/cpu-platform.ts';
import { nodeFiles } from '../../src/node/node-files.ts';
import { coloursAt } from '../../src/volume/channels/channel.ts';
import { volumeToMesh } from '../../src/volume/mesh/marching-cubes.ts';
import { heightOver, isolevelOf } from '../../src/volume/ops/isolevel.ts';
import type { Volume } from '../../src/volume/volume.ts';
import { root } from '../tools.js';
import type { Model } from './draw.ts';
import type { Mesh } from './raster.ts';

const cpu = nodeCpuPlatform(pathToFileURL(join(root, 'dist/')));
const engine = createEngine({ files: nodeFiles(), cpu, threads: 1, gpu: async () => undefined }, (perform) => ({
  perform,
}));
const meshing = createMeshingKernels(new Pool(cpu, 1));

function addressOf(text: string): SocketAddress {
  const [node, socket] = text.split('.');
  return { node, socket };
}

export const emptyGraph: GraphDocument = { version: 1, nodes: {}, links: [] };

export function example(name: string): GraphDocument {
  return parseDocument(readFileSync(join(root, 'examples', `${name}.windvox.json`)), name);
}

/** A graph with more nodes, and more links written as `node.socket -> node.socket`. */
export function extended(document: GraphDocument, nodes: Record<string, GraphNode>, ...links: string[]): GraphDocument {
  const added = links.map((link) => link.split(' -> ').map(addressOf)).map(([from, to]) => ({ from, to }));
  return { ...document, nodes: { ...document.nodes, ...nodes }, links: [...document.links, ...added] };
}

/** The value at `node.socket`. A geometry can be drawn as it is. */
export async function outputOf<Type extends keyof SocketValues>(
  document: GraphDocument,
  output: string,
): Promise<SocketValues[Type]> {
  const outcome = await engine.perform(
    { id: 0, document },
    () => {},
    (evaluation) => evaluation.value(addressOf(output)),
  );
  if (!('result' in outcome)) throw new Error(`${output} failed: ${JSON.stringify(outcome)}`);
  return outcome.result as SocketValues[Type];
}

/** With z up, as pictures are drawn. */
export function geometryIn(path: string): Promise<Geometry> {
  const file = { type: 'import', parameters: { path, up: 'z' } };
  return outputOf<'geometry'>(extended(emptyGraph, { file }), 'file.geometry');
}

export function volumeIn(path: string): Promise<Volume> {
  const file = { type: 'import-volume', parameters: { path } };
  return outputOf<'volume'>(extended(emptyGraph, { file }), 'file.volume');
}

/** A small tetrahedron for each point, which reaches `size` along each axis. */
export function asDots(points: readonly (readonly number[])[], size: number, colourOf: (point: number) => Vec3): Model {
  const corners = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ];
  const faces = [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2];
  return {
    positions: Float64Array.from(
      points.flatMap((point) => corners.flatMap((corner) => corner.map((way, axis) => point[axis] + size * way))),
    ),
    triangles: Uint32Array.from(points.flatMap((_, n) => faces.map((corner) => 4 * n + corner))),
    colourAt: (_, face) => colourOf(face >> 2),
  };
}

export async function asSurface(volume: Volume): Promise<Model> {
  const mesh = await volumeToMesh(volume, meshing);
  return coloured(mesh, volume, faceCentres(mesh.positions, mesh.triangles));
}

/** The faces of the inside voxels that lie open. It visits every voxel, so it is for small volumes. */
export function asCubes(volume: Volume): Promise<Model> {
  const { origin, voxelSize, size } = volume.grid;
  const [read, surface] = [voxelReader(volume), isolevelOf(volume)];
  const isInside = ([x, y, z]: readonly number[]): boolean => heightOver(surface, read(x, y, z)) < 0;
  const inWorld = (place: readonly number[]): number[] => place.map((part, axis) => origin[axis] + part * voxelSize);
  const [positions, triangles, centres]: number[][] = [[], [], []];
  for (let n = 0; n < size[0] * size[1] * size[2]; n++) {
    const voxel = [n % size[0], Math.floor(n / size[0]) % size[1], Math.floor(n / size[0] / size[1])];
    if (!isInside(voxel)) continue;
    for (let face = 0; face < 6; face++) {
      const [axis, way] = [face >> 1, face & 1 ? 1 : -1];
      if (isInside(voxel.with(axis, voxel[axis] + way))) continue;
      triangles.push(...[0, 1, 2, 2, 1, 3].map((corner) => positions.length / 3 + corner));
      for (let corner = 0; corner < 4; corner++) {
        const offsets = [way / 2, way * ((corner & 1) - 0.5), (corner >> 1) - 0.5];
        positions.push(...inWorld(voxel.map((part, along) => part + offsets[(along + 3 - axis) % 3])));
      }
      centres.push(...inWorld(voxel), ...inWorld(voxel));
    }
  }
  const mesh = { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
  return coloured(mesh, volume, Float64Array.from(centres));
}

/** Gives each face the volume's colour at its point, if it has colours. */
async function coloured({ positions, triangles }: Mesh, volume: Volume, points: Float64Array): Promise<Model> {
  const colours = await coloursAt(volume, points, createTask());
  return { positions, triangles, colourAt: colours && ((_, face) => perAxis((part) => colours[3 * face + part])) };
}
