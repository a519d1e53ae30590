import { isShown } from '../../geometry/attributes.ts';
import { countIn, type Attribute, type Domain, type Geometry } from '../../geometry/geometry.ts';
import type { Viewed } from './lineage.ts';
import type { Column, TableJob, TablePreview } from './protocol.ts';

const XYZ = ['X', 'Y', 'Z'];

/** Copies of the rows that the job asks for, column by column. */
export function tableOf({ type, value, lineage }: Viewed, { domain, ...wanted }: TableJob): TablePreview {
  const geometry: Geometry | undefined = type === 'geometry' ? value : lineage.sources[0];
  const count = (of: Domain): number => (geometry ? countIn(geometry, of) : 0);
  const counts = { point: count('point'), corner: count('corner'), face: count('face'), segment: count('segment') };
  const first = Math.max(Math.min(wanted.first, counts[domain] - wanted.rows), 0);
  const rows = Math.min(wanted.rows, counts[domain] - first);
  const columns = (geometry ? columnsOf(geometry, domain) : []).map((column) => {
    const width = column.components.length || 1;
    return { ...column, values: column.values.slice(first * width, (first + rows) * width) };
  });
  return { of: type === 'geometry' ? 'result' : geometry ? 'source' : 'nothing', counts, domain, first, rows, columns };
}

function columnsOf(geometry: Geometry, domain: Domain): Column[] {
  const { positions, triangles, segments, parts, materials } = geometry;
  const own: Record<Domain, Column> = {
    point: { name: 'position', components: XYZ, values: positions },
    corner: { name: 'point', components: [], values: triangles },
    face: { name: 'points', components: ['A', 'B', 'C'], values: triangles },
    segment: { name: 'points', components: ['A', 'B'], values: segments },
  };
  const columns = [own[domain]];
  if (parts && (domain === 'face' || domain === 'segment')) {
    const values = domain === 'face' ? parts.ofTriangle : parts.ofSegment;
    columns.push({ name: 'part', components: [], values, names: parts.names });
  }
  for (const each of geometry.attributes) {
    if (each.domain !== domain || !isShown(each)) continue;
    const { name, role, values } = each;
    const names = name === 'material' ? materials?.map((material) => material.name) : undefined;
    columns.push({ name, components: componentsOf(each), values, names, swatch: role === 'colour' });
  }
  return columns;
}

function componentsOf({ role, width }: Attribute): string[] {
  const letters = role === 'colour' ? 'RGBA' : role === 'uv' ? 'UV' : width <= 3 ? 'XYZ' : '';
  return width === 1 ? [] : Array.from({ length: width }, (_, at) => letters[at] ?? String(at));
}
