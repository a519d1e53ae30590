import { formatCount } from '../../../core/format-count.ts';
import { viewOf, type ReadContext } from '../reader.ts';
import { copyColumn, sizeOf, type Scalar } from '../scalars.ts';
import { decodeDataUri } from '../scene/base64.ts';
import { readReferenced, unescapeUri } from '../scene/siblings.ts';
import { Allowance } from '../scene/unpacking.ts';
import type { Container } from './container.ts';
import { oncePerPlace, type Json } from './json.ts';

const scalars = new Map<number, Scalar>([
  [5120, 'i1'],
  [5121, 'u1'],
  [5122, 'i2'],
  [5123, 'u2'],
  [5124, 'i4'],
  [5125, 'u4'],
  [5126, 'f4'],
  [5130, 'f8'],
  [5131, 'f2'],
]);

export type Numbers = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array | Float64Array;

const arrays: Partial<Record<Scalar, new (buffer: ArrayBuffer, start: number, length: number) => Numbers>> = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  u4: Uint32Array,
  f4: Float32Array,
};

export const accessorTypes = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 } as const;

export type AccessorType = keyof typeof accessorTypes;

/** The numbers of a glTF. A buffer is read only when something in it is needed. */
export class Data {
  readonly root: Json;
  readonly allowance: Allowance;
  private readonly binary?: Uint8Array;
  private readonly context: ReadContext;
  private readonly buffer = oncePerPlace((buffer) => this.loadBuffer(buffer));
  private readonly loadedView = oncePerPlace((view) => this.loadView(view));
  private readonly kept = new Map<string, Promise<Float64Array>>();

  constructor({ root, binary }: Container, fileBytes: number, context: ReadContext) {
    this.root = root;
    this.binary = binary;
    this.context = context;
    this.allowance = new Allowance(fileBytes);
  }

  accessor(index: Json): Json {
    return this.root.get('accessors').at(index);
  }

  view(index: Json): Promise<Uint8Array> {
    return this.loadedView(this.root.get('bufferViews').at(index));
  }

  /** Many primitives or channels may use one accessor, so it is read once, and must not be changed. */
  shared(index: Json, type: AccessorType): Promise<Float64Array> {
    const key = `${type} ${index.count()}`;
    const values = this.kept.get(key) ?? this.read(index, type);
    this.kept.set(key, values);
    return values;
  }

  async read(index: Json, type: AccessorType): Promise<Float64Array> {
    const values = await this.stored(index, type);
    return values instanceof Float64Array ? values : new Float64Array(values);
  }

  /** In whatever type is cheapest. Unless that is float64, it may be the file's own memory. */
  async stored(index: Json, type: AccessorType): Promise<Numbers> {
    const accessor = this.accessor(index);
    if (!accessor.get('type').is(type)) throw accessor.get('type').fault(`is not ${type}, as ${index.path} needs`);
    const width = accessorTypes[type];
    const scalar = scalarOf(accessor);
    const count = accessor.get('count').count();
    let values: Numbers;
    if (accessor.get('bufferView').given) values = await this.rows(accessor, scalar, count, width);
    else {
      this.allowance.spend(8 * count * width);
      values = new Float64Array(count * width);
    }
    const sparse = accessor.get('sparse');
    if (!sparse.given && !accessor.get('normalized').is(true)) return values;
    const wide = values instanceof Float64Array ? values : new Float64Array(values);
    if (sparse.given) {
      const changes = sparse.get('count').count();
      this.allowance.spend(changes);
      const rows = await this.rows(sparse.get('indices'), scalarOf(sparse.get('indices')), changes, 1);
      const changed = await this.rows(sparse.get('values'), scalar, changes, width);
      for (const [i, row] of rows.entries()) {
        if (row >>> 0 !== row || row >= count) throw sparse.fault(`has the index ${row}, which is out of range`);
        wide.set(changed.subarray(i * width, (i + 1) * width), row * width);
      }
    }
    return normalized(wide, accessor);
  }

  private async rows(source: Json, scalar: Scalar, count: number, width: number): Promise<Numbers> {
    const index = source.get('bufferView');
    const bytes = await this.view(index);
    const size = sizeOf(scalar);
    const stride = this.root.get('bufferViews').at(index).get('byteStride').count(0) || size * width;
    const offset = source.get('byteOffset').count(0);
    const end = count === 0 ? 0 : offset + (count - 1) * stride + size * width;
    if (end > bytes.length || stride < size * width) {
      const needed = `${formatCount(count)} elements need ${formatCount(end)} bytes`;
      throw source.fault(`is truncated: its ${needed}, and its buffer view has ${formatCount(bytes.length)}`);
    }
    const Type = arrays[scalar];
    const start = bytes.byteOffset + offset;
    // A small file is over before a loop is optimised, so the copying is left to the typed arrays where they can do it.
    if (Type && count > 0 && start % size === 0 && stride % size === 0) {
      const all = new Type(bytes.buffer as ArrayBuffer, start, (end - offset) / size);
      return stride === size * width ? all : withoutGaps(all, count, width, stride / size);
    }
    const values = new Float64Array(count * width);
    for (let lane = 0; lane < width; lane++) {
      const column = { view: viewOf(bytes), scalar, littleEndian: true, start: offset + lane * size, stride };
      copyColumn(column, { values, width, lane }, 0, count);
    }
    return values;
  }

  private async loadView(view: Json): Promise<Uint8Array> {
    const packing = ['EXT', 'KHR'].map((by) => view.extension(`${by}_meshopt_compression`)).find((one) => one.given);
    const source = packing ?? view;
    const buffer = await this.buffer(this.root.get('buffers').at(source.get('buffer')));
    const start = source.get('byteOffset').count(0);
    const end = start + source.get('byteLength').count();
    if (end > buffer.length) {
      throw source.fault(`is truncated: it reaches byte ${end} of a buffer that ends at byte ${buffer.length}`);
    }
    const bytes = buffer.subarray(start, end);
    return packing ? (await import('./meshopt.ts')).decodeMeshopt(bytes, packing, this.allowance) : bytes;
  }

  private async loadBuffer(buffer: Json): Promise<Uint8Array> {
    const uri = buffer.get('uri').text();
    if (uri && !/^data:/i.test(uri)) {
      const bytes = await readReferenced(unescapeUri(uri), this.context);
      this.allowance.add(bytes.length);
      return bytes;
    }
    const bytes = uri ? decodeDataUri(uri) : this.binary;
    if (!bytes) throw buffer.fault(uri ? 'has damaged base 64 data' : 'has no data');
    return bytes;
  }
}

function withoutGaps(all: Numbers, count: number, width: number, step: number): Float64Array {
  const values = new Float64Array(count * width);
  for (let from = 0, to = 0; to < values.length; from += step) {
    for (let lane = 0; lane < width; lane++) values[to++] = all[from + lane];
  }
  return values;
}

function scalarOf(accessor: Json): Scalar {
  const type = accessor.get('componentType');
  const scalar = scalars.get(type.count());
  if (!scalar) throw type.fault('is not a component type');
  return scalar;
}

/** Brings integers that stand for fractions to −1..1, in place. */
export function normalized(values: Float64Array, accessor: Json): Float64Array {
  const scalar = scalarOf(accessor);
  if (!accessor.get('normalized').is(true) || scalar.startsWith('f')) return values;
  const most = 2 ** (8 * sizeOf(scalar) - (scalar.startsWith('i') ? 1 : 0)) - 1;
  for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i] / most, -1);
  return values;
}
