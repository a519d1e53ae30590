import type { NodeDeclaration } from '../declaration.ts';
import type { NodeType } from '../define-node.ts';
import { classifyNode } from './classify.ts';
import { evaluateFieldNode } from './evaluate-field.ts';
import { exportNode } from './export.ts';
import { exportGeometryNode } from './export-geometry.ts';
import { exportValuesNode } from './export-values.ts';
import { fieldMathNode } from './field-math.ts';
import { gridPointsNode } from './grid-points.ts';
import { importNode } from './import.ts';
import { importPointsNode } from './import-points.ts';
import { joinNode } from './join.ts';
import { offsetNode } from './offset.ts';
import { potentialNode } from './potential.ts';
import { repairNode } from './repair.ts';
import { sampleSurfaceNode } from './sample-surface.ts';
import { sampleVolumeNode } from './sample-volume.ts';
import { sdfBooleanNode } from './sdf-boolean.ts';
import { setMassNode } from './set-mass.ts';
import { shapeNode } from './shape.ts';
import { shellNode } from './shell.ts';
import { signedDistanceNode } from './signed-distance.ts';
import { slicePlaneNode } from './slice-plane.ts';
import { smoothNode } from './smooth.ts';
import { smoothDistanceNode } from './smooth-distance.ts';
import { thresholdNode } from './threshold.ts';
import { transformNode } from './transform.ts';
import { unsignedDistanceNode } from './unsigned-distance.ts';
import { valueNode } from './value.ts';
import { vectorNode } from './vector.ts';
import { volumeToMeshNode } from './volume-to-mesh.ts';
import { voxelizeNode } from './voxelize.ts';
import { windingNumberNode } from './winding-number.ts';

/** In the order of the add menu and the node reference. */
const all: readonly NodeType[] = [
  // Input
  importNode,
  importPointsNode,
  valueNode,
  vectorNode,
  shapeNode,

  // Geometry
  repairNode,
  sampleSurfaceNode,
  evaluateFieldNode,
  classifyNode,
  gridPointsNode,
  slicePlaneNode,
  transformNode,
  joinNode,
  setMassNode,

  // Field
  windingNumberNode,
  signedDistanceNode,
  unsignedDistanceNode,
  potentialNode,
  smoothDistanceNode,
  fieldMathNode,
  sampleVolumeNode,

  // Volume
  thresholdNode,
  voxelizeNode,
  sdfBooleanNode,
  offsetNode,
  shellNode,
  smoothNode,
  volumeToMeshNode,

  // Output
  exportNode,
  exportGeometryNode,
  exportValuesNode,
];

export const nodeTypes: ReadonlyMap<string, NodeType> = new Map(all.map((type) => [type.declaration.id, type]));

export const declarations: readonly NodeDeclaration[] = all.map((type) => type.declaration);

export function declarationOf(type: string): NodeDeclaration | undefined {
  return nodeTypes.get(type)?.declaration;
}
