import type { Bounds } from '../core/vector.ts';

/** What `inspect` finds, as plain data. Points at one place count as one when defects are sought. */
export interface InspectionReport {
  readonly kind: 'mesh' | 'curves' | 'points';
  readonly points: number;
  readonly triangles: number;
  readonly segments: number;
  readonly parts: readonly string[];
  readonly hasNormals: boolean;
  readonly attributes: readonly string[];
  readonly bounds: Bounds;
  readonly area: number;
  /** Points in use that repeat the place of another. */
  readonly duplicatePoints: number;
  /** Sets of faces that are joined by edges. */
  readonly pieces: number;
  /** Connected rims of open edges. Cracks count too. */
  readonly holes: number;
  /** Edges with one face. */
  readonly openEdges: number;
  /** Open edges that `repair` closes, since they lie along a crack. */
  readonly crackEdges: number;
  /** Edges with three or more faces. */
  readonly nonManifoldEdges: number;
  /** Faces that `repair` turns. */
  readonly flippedFaces: number;
  /** Faces that `repair` removes as copies of others or as walls between touching parts. */
  readonly doubledFaces: number;
  /** Faces without area. */
  readonly degenerateFaces: number;
}

/** Where the defects are. Edges are pairs of point indices, and faces are indices, of the inspected geometry. */
export interface Defects {
  readonly openEdges: Uint32Array;
  readonly nonManifoldEdges: Uint32Array;
  readonly flippedFaces: Uint32Array;
  readonly doubledFaces: Uint32Array;
  readonly degenerateFaces: Uint32Array;
  /** For each face, its piece, from 0. */
  readonly pieceOfFace: Uint32Array;
}

export interface Inspection {
  readonly report: InspectionReport;
  readonly defects: Defects;
}

export interface InspectionRow {
  readonly label: string;
  readonly value: string;
  /** The list that shows where, on a row that reports a defect. */
  readonly defect?: keyof Defects;
}

/** The report as labelled rows for people. */
export function inspectionRows(report: InspectionReport): InspectionRow[] {
  const { min, max } = report.bounds;
  const count = (value: number): string => String(value).replaceAll(/\B(?=(\d{3})+$)/g, ',');
  const round = (value: number, digits = 6): number => Number(value.toPrecision(digits));
  const size = max.map((high, axis) => high - min[axis]);
  // Far from the origin, corners need more digits to tell them apart.
  const farness = Math.max(...min.map(Math.abs), ...max.map(Math.abs)) / (Math.max(...size) || Infinity);
  const digits = Math.min(15, 6 + Math.floor(Math.log10(Math.max(1, farness))));
  const corner = (point: readonly number[]): string => `(${point.map((value) => round(value, digits)).join(', ')})`;
  const list = (names: readonly string[]): string =>
    names.slice(0, 8).join(', ') + (names.length > 8 ? ` and ${count(names.length - 8)} more` : '');
  const defect = (label: string, key: keyof Defects & keyof InspectionReport): InspectionRow => ({
    label,
    value: count(report[key]),
    defect: report[key] > 0 ? key : undefined,
  });

  const rows: InspectionRow[] = [{ label: 'Points', value: count(report.points) }];
  if (report.triangles > 0) rows.push({ label: 'Triangles', value: count(report.triangles) });
  if (report.segments > 0) rows.push({ label: 'Segments', value: count(report.segments) });
  if (report.kind === 'points') rows.push({ label: 'Normals', value: report.hasNormals ? 'yes' : 'no' });
  if (report.parts.length > 0) rows.push({ label: 'Parts', value: list(report.parts) });
  if (report.attributes.length > 0) rows.push({ label: 'Attributes', value: list(report.attributes) });
  rows.push(
    { label: 'Size', value: size.map((side) => round(side)).join(' × ') },
    { label: 'Bounds', value: `${corner(min)} to ${corner(max)}` },
    { label: 'Duplicate points', value: count(report.duplicatePoints) },
  );
  if (report.kind !== 'mesh') return rows;
  const cracks = report.crackEdges > 0 ? `, ${count(report.crackEdges)} of them along cracks` : '';
  return [
    ...rows,
    { label: 'Area', value: String(round(report.area)) },
    { label: 'Pieces', value: count(report.pieces) },
    { label: 'Holes', value: count(report.holes), defect: report.holes > 0 ? 'openEdges' : undefined },
    { ...defect('Open edges', 'openEdges'), value: count(report.openEdges) + cracks },
    defect('Non-manifold edges', 'nonManifoldEdges'),
    defect('Flipped faces', 'flippedFaces'),
    defect('Doubled faces', 'doubledFaces'),
    defect('Degenerate faces', 'degenerateFaces'),
  ];
}
