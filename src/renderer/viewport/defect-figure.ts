import { Group, Vector2 } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { DefectKind, GeometryDrawing } from '../../engine/preview/protocol.ts';
import type { Figure } from './figure.ts';
import { geometryFigure, markFigure } from './geometry-figure.ts';
import type { Uniforms } from './materials.ts';

export const defectStyles: Record<DefectKind, { readonly label: string; readonly colour: string }> = {
  openEdges: { label: 'Holes', colour: '#ff4d6d' },
  nonManifoldEdges: { label: 'Non-manifold edges', colour: '#ffe14d' },
  flippedFaces: { label: 'Flipped faces', colour: '#c56bff' },
  doubledFaces: { label: 'Doubled faces', colour: '#35dcb0' },
  degenerateFaces: { label: 'Degenerate faces', colour: '#5ce1ff' },
  pieceOfFace: { label: 'Pieces', colour: '#9fd36b' },
};

/** More edges than this, as of a mesh in shreds, are drawn one pixel wide. */
const MOST_BOLD_EDGES = 30_000;

export function createDefectFigure(kind: DefectKind, drawing: GeometryDrawing, frameUniforms: Uniforms): Figure {
  const edges = drawing.segments.length / 2;
  if (edges > 0 && edges <= MOST_BOLD_EDGES) return boldEdges(drawing, defectStyles[kind].colour);
  if (kind === 'pieceOfFace') return geometryFigure(drawing, frameUniforms);
  return markFigure(drawing, frameUniforms);
}

function boldEdges({ positions, frame }: GeometryDrawing, color: string): Figure {
  const geometry = new LineSegmentsGeometry().setPositions(positions);
  const shared = { color, resolution: new Vector2(), transparent: true, depthWrite: false };
  const materials = [
    new LineMaterial({ ...shared, linewidth: 1.5, opacity: 0.35, depthTest: false }),
    new LineMaterial({ ...shared, linewidth: 3 }),
  ];
  const lines = materials.map((material) => Object.assign(new LineSegments2(geometry, material), { renderOrder: 2 }));
  // These materials know no lift, so each vertex is moved toward the eye in their shader.
  const lift = { value: 0 };
  for (const material of materials) {
    material.uniforms.lift = lift;
    material.vertexShader = `uniform float lift;\n${material.vertexShader}`.replaceAll(
      /vec4 (start|end) = modelViewMatrix[^;]*;/g,
      '$& $1.xyz += lift * (isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-$1.xyz));',
    );
  }
  return {
    object: new Group().add(...lines),
    frame,
    setLook: (look) => void (lift.value = 2 * (look.lift ?? 0)),
    dispose() {
      for (const resource of [geometry, ...materials]) resource.dispose();
    },
  };
}
