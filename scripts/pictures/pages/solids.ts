import { join } from 'node:path';
import type { GraphDocument, GraphNode } from '../../../src/graph/document.ts';
import { root } from '../../tools.js';
import { draw, type View } from '../draw.ts';
import { asCubes, asSurface, emptyGraph, extended, outputOf } from '../models.ts';
import { sideBySide, type Picture, type Pictures } from '../picture.ts';

type Parameters = GraphNode['parameters'];

const room: GraphNode = { type: 'import', parameters: { path: join(root, 'examples/room.obj') } };
const duck: GraphNode = { type: 'shape', parameters: { shape: 'duck', holes: 9, flips: 5, seed: 4 } };
const SOLID = [0.9, 0.42, 0.12] as const;
const roomView: View = { width: 260, height: 250, azimuth: 35, elevation: 25 };
const duckView: View = { width: 220, height: 250 };

function graphOf(source: GraphNode, parameters?: Parameters): GraphDocument {
  const solid = { type: 'mesh-to-volume', parameters };
  return extended(emptyGraph, { source, solid }, 'source.geometry -> solid.geometry');
}

async function drawMesh(source: GraphNode, view: View): Promise<Picture> {
  return draw(await outputOf<'geometry'>(graphOf(source), 'source.geometry'), view);
}

async function drawSolid(source: GraphNode, view: View, parameters?: Parameters, as = asSurface): Promise<Picture> {
  const model = await as(await outputOf<'volume'>(graphOf(source, parameters), 'solid.volume'));
  return draw({ ...model, colourAt: () => SOLID }, view);
}

export const pictures: Pictures = {
  async solids() {
    return sideBySide(
      await drawMesh(duck, duckView),
      await drawSolid(duck, duckView),
      await drawMesh(room, roomView),
      await drawSolid(room, roomView, { resolution: 200 }),
    );
  },

  async 'broken-duck'() {
    return sideBySide(
      await drawMesh(duck, duckView),
      await drawSolid(duck, duckView, { resolution: 24 }, asCubes),
      await drawSolid(duck, duckView),
    );
  },

  async room() {
    return sideBySide(
      await drawMesh(room, roomView),
      await drawSolid(room, roomView),
      await drawSolid(room, roomView, { thickness: 0.12 }),
    );
  },
};
