import type { Task } from '../../../core/task.ts';
import { attribute as attributeNamed, withAttributes } from '../../../geometry/attributes.ts';
import { countUp } from '../../../geometry/gather.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { indexFault } from '../refusals.ts';
import type { Shape } from '../scene/flatten.ts';
import { accessorTypes, normalized, type AccessorType, type Data, type Numbers } from './data.ts';
import type { DracoMesh } from './draco.ts';
import type { Json } from './json.ts';

const modes = ['points', 'lines', 'loop', 'line strip', 'triangles', 'strip', 'fan'] as const;

type Mode = (typeof modes)[number];

/** Moves positions in place. */
export type Deform = (positions: Float64Array, primitive: Json, attribute: ReadAttribute) => Promise<void>;

export type ReadAttribute = (name: string, type: AccessorType) => Promise<Float64Array>;

/** Adds the material, texture coordinates and colours. */
export type Paint = (geometry: Geometry, primitive: Json, attribute: ReadAttribute) => Promise<Geometry>;

/** What is done to a primitive once it is read. */
export interface Treatment {
  readonly deform?: Deform;
  readonly paint?: Paint;
}

/** Nothing for a primitive without positions, which glTF allows. */
export function primitiveShape(data: Data, primitive: Json, treatment: Treatment, task: Task): Shape | undefined {
  const position = primitive.get('attributes').get('POSITION');
  if (!position.given) return undefined;
  const mode: Mode | undefined = modes[primitive.get('mode').count(4)];
  if (!mode) throw primitive.get('mode').fault('is not a mode of drawing');
  const points = data.accessor(position).get('count').count();
  if (points === 0) return undefined;
  const indices = primitive.get('indices');
  const corners = indices.given ? data.accessor(indices).get('count').count() : points;
  const triangles = mode === 'triangles' ? Math.floor(corners / 3) : mode === 'strip' || mode === 'fan' ? corners : 0;
  const segments = mode === 'lines' ? Math.floor(corners / 2) : mode === 'loop' || mode === 'line strip' ? corners : 0;
  return { points, triangles, segments, load: () => load(data, primitive, mode, treatment, task) };
}

async function load(data: Data, primitive: Json, mode: Mode, treatment: Treatment, task: Task): Promise<Geometry> {
  const packing = primitive.extension('KHR_draco_mesh_compression');
  if (!packing.given) return build(data, primitive, mode, treatment, task);
  const [{ withDraco }, packed] = await Promise.all([import('./draco.ts'), data.view(packing.get('bufferView'))]);
  return withDraco(packed, packing, data.allowance, (draco) => build(data, primitive, mode, treatment, task, draco));
}

async function build(
  data: Data,
  primitive: Json,
  mode: Mode,
  { deform, paint }: Treatment,
  task: Task,
  draco?: DracoMesh,
): Promise<Geometry> {
  const attributes = primitive.get('attributes');
  const attribute: ReadAttribute = async (name, type) => {
    const decoded = draco?.attribute(name, accessorTypes[type]);
    return decoded ? normalized(decoded, data.accessor(attributes.get(name))) : data.read(attributes.get(name), type);
  };
  const positions = await (draco || deform
    ? attribute('POSITION', 'VEC3')
    : data.shared(attributes.get('POSITION'), 'VEC3'));
  const count = positions.length / 3;
  const listed = primitive.get('indices');
  const indices =
    draco?.indices ??
    (listed.given ? wholeNumbers(await data.stored(listed, 'SCALAR'), primitive, count) : countUp(count));
  await deform?.(positions, primitive, attribute);
  const stray = strayIndex(indices, count);
  if (stray !== undefined) throw primitive.fault(`is damaged: ${indexFault(stray, count)}`);
  const mesh = new MeshBuilder();
  mesh.positions.adopt(positions);
  connect(mesh, indices, draco ? 'triangles' : mode);
  const bare = await mesh.finish(task);
  const geometry = paint ? await paint(bare, primitive, attribute) : bare;
  if (mode !== 'points' || draco || !attributes.get('NORMAL').given) return geometry;
  const normals = new Float32Array(await attribute('NORMAL', 'VEC3'));
  return normals.length === positions.length
    ? withAttributes(geometry, attributeNamed('point', 'normal', normals, 3))
    : geometry;
}

function wholeNumbers(stored: Numbers, primitive: Json, count: number): Uint32Array {
  const isUnsigned = stored instanceof Uint32Array || stored instanceof Uint16Array || stored instanceof Uint8Array;
  const stray = isUnsigned ? undefined : stored.find((index) => index >>> 0 !== index);
  if (stray !== undefined) throw primitive.fault(`is damaged: ${indexFault(stray, count)}`);
  return stored instanceof Uint32Array ? stored : new Uint32Array(stored);
}

function strayIndex(indices: Uint32Array, count: number): number | undefined {
  for (let i = 0; i < indices.length; i++) if (indices[i] >= count) return indices[i];
  return undefined;
}

function connect(mesh: MeshBuilder, indices: Uint32Array, mode: Mode): void {
  const { length } = indices;
  if (mode === 'triangles') mesh.triangles.adopt(indices.subarray(0, length - (length % 3)));
  else if (mode === 'lines') mesh.segments.adopt(indices.subarray(0, length - (length % 2)));
  else if (mode === 'strip' || mode === 'fan') {
    for (let i = 2; i < length; i++) {
      const odd = i % 2;
      const pair = mode === 'fan' ? [indices[0], indices[i - 1]] : [indices[i - 2 + odd], indices[i - 1 - odd]];
      mesh.addFace([...pair, indices[i]], 3);
    }
  } else if (mode !== 'points') {
    mesh.addPolyline(indices, length);
    if (mode === 'loop' && length > 2) mesh.addPolyline([indices[length - 1], indices[0]], 2);
  }
}
