import { InputError } from '../../../core/errors.ts';
import { checkLimit } from '../refusals.ts';
import { Cursor } from '../scene/cursor.ts';
import { checkNesting } from '../scene/flatten.ts';
import type { Allowance } from '../scene/unpacking.ts';
import { decodeText } from '../text.ts';
import { readIntegers, readPacked } from './crate-packing.ts';
import { decoderOf, readArcs, readSelections, readValue, type Crate, type Handle } from './crate-values.ts';
import {
  arcFields,
  emptyLayer,
  layerNumbers,
  PRIM_BYTES,
  primvarFields,
  specIn,
  withEntry,
  type Layer,
  type Spec,
} from './layer.ts';

const FIRST_PACKED_VERSION = 4;
const MOST_FIELDS = 256;
const specifiers = ['def', 'over', 'class'] as const;

/** What a path names: a prim or variant, or a property of one. */
interface Place {
  readonly path: string;
  readonly spec: Spec;
  readonly property?: string;
  readonly depth: number;
}

/** USD's binary "crate": tables of tokens, fields, paths and specs, which a directory lists. */
export function parseUsdc(bytes: Uint8Array, allowance: Allowance): Layer {
  const header = new Cursor(bytes, 8);
  const [major, version] = header.take(8);
  if (major !== 0 || version < FIRST_PACKED_VERSION) {
    throw new InputError(`byte 8: USDC version ${major}.${version} is not read: save it as USDA`);
  }
  const section = readDirectory(new Cursor(bytes, header.read('u8')));
  const columns = (cursor: Cursor, width: number): Int32Array[] => {
    const count = cursor.read('u8');
    return Array.from({ length: width }, () => readIntegers(cursor, count, allowance));
  };

  const tokens = readTokens(section('TOKENS'), allowance);
  const stringSection = section('STRINGS');
  const strings = stringSection.readMany('u4', stringSection.read('u8'));
  const fieldSection = section('FIELDS');
  const [fieldNames] = columns(fieldSection, 1);
  const handles = readPacked(fieldSection, 8 * fieldNames.length, allowance);
  if (handles.length !== 8 * fieldNames.length) throw fieldSection.fault('the fields before it are truncated');
  const [fieldSets] = columns(section('FIELDSETS'), 1);
  const layer: Layer = emptyLayer();
  const pathSection = section('PATHS');
  const pathCount = pathSection.read('u8');
  const places = buildPlaces(pathCount, columns(pathSection, 3), tokens, layer.root, allowance);
  const crate: Crate = {
    bytes,
    version,
    allowance,
    tokens,
    strings,
    decoders: new Map(),
    times: new Map(),
    layer,
    paths: places.map((place) => place?.path ?? ''),
  };

  const [specPaths, specFields] = columns(section('SPECS'), 2);
  for (const [i, path] of specPaths.entries()) {
    const place = places[path];
    const first = specFields[i];
    for (let at = first; place && fieldSets[at] >= 0 && at < first + MOST_FIELDS; at++) {
      const field = fieldSets[at];
      if (field >= fieldNames.length) throw new InputError(`field ${field} is out of range`);
      setField(crate, place, tokens[fieldNames[field]], handles.subarray(8 * field, 8 * field + 8));
    }
  }
  return layer;
}

function readDirectory(cursor: Cursor): (name: string) => Cursor {
  const starts = new Map<string, number>();
  for (let count = cursor.read('u8'); count > 0; count--) {
    starts.set(decodeText(cursor.take(16)).split('\0')[0], cursor.readMany('u8', 2)[0]);
  }
  return (name) => {
    const start = starts.get(name);
    if (start === undefined) throw cursor.fault(`the directory before it lacks the section ${name}`);
    return new Cursor(cursor.bytes, start);
  };
}

function readTokens(cursor: Cursor, allowance: Allowance): string[] {
  const [count, size] = cursor.readMany('u8', 2);
  allowance.spend(32 * count);
  return decodeText(readPacked(cursor, Math.min(size, 1 << 28), allowance)).split('\0', count);
}

/**
 * Paths come in depth-first order, each with a jump: −2 for a last leaf, −1 when only a child follows, 0 when only a
 * sibling follows, and otherwise the distance to the sibling, with the child next.
 */
function buildPlaces(
  count: number,
  [indices, elements, jumps]: readonly Int32Array[],
  tokens: readonly string[],
  root: Spec,
  allowance: Allowance,
): (Place | undefined)[] {
  const { length } = indices;
  allowance.spend(64 * Math.max(count, length));
  const places = Array.from<Place | undefined>({ length: count });
  const parents = Array.from<Place | undefined>({ length });
  let prims = 0;
  for (let i = 0; i < length; i++) {
    const parent = parents[i];
    if (i > 0 && !parent) throw new InputError(`path ${i} is damaged: nothing leads to it`);
    const place = parent
      ? placeUnder(parent, tokens[Math.abs(elements[i])] ?? '', elements[i] < 0)
      : { path: '', spec: root, depth: 0 };
    checkNesting(place.depth);
    if (place.property === undefined) {
      checkLimit(++prims, 'nodes');
      allowance.spend(PRIM_BYTES);
    }
    if (indices[i] >= 0 && indices[i] < count) places[indices[i]] = place;
    if (jumps[i] === -1 || jumps[i] > 0) parents[i + 1] = place;
    if (jumps[i] >= 0 && i + jumps[i] < length) parents[i + (jumps[i] || 1)] = parent;
  }
  return places;
}

function placeUnder(parent: Place, name: string, isProperty: boolean): Place {
  const depth = parent.depth + 1;
  // Below a property lie only its targets, which are given the name of none.
  if (parent.property !== undefined) return { ...parent, property: '', depth };
  if (isProperty) return { path: `${parent.path}.${name}`, spec: parent.spec, property: name, depth };
  if (name.startsWith('{'))
    return { path: parent.path, spec: specIn(parent.spec, 'variants', name.slice(1, -1)), depth };
  return { path: `${parent.path}/${name}`, spec: specIn(parent.spec, 'children', name), depth };
}

function setField(crate: Crate, { spec, property }: Place, field: string, handle: Handle): void {
  const { layer } = crate;
  const number = layerNumbers.find((name) => name === field);
  const first = (): string | number | undefined => readValue(crate, handle)?.[0];
  if (property !== undefined) {
    const isPlain = field === 'default' || field === 'targetPaths';
    const isOfPrimvar = property.startsWith('primvars:') && primvarFields.includes(field);
    const suffix = field === 'connectionPaths' ? '.connect' : isOfPrimvar ? `.${field}` : '';
    if (suffix || field === 'timeSamples' || (isPlain && !spec.properties.has(property))) {
      spec.properties = withEntry(spec.properties, property + suffix, decoderOf(crate, handle));
    }
  } else if (field === 'specifier') spec.specifier = specifiers[Number(first())] ?? 'over';
  else if (field === 'typeName') spec.type = String(first() ?? '');
  else if (field === 'active') spec.active = first() !== 0;
  else if (field === 'variantSelection') spec.selections = readSelections(crate, handle);
  else if (arcFields.includes(field)) for (const arc of readArcs(crate, handle)) spec.arcs.push(arc);
  else if (spec !== layer.root) return;
  else if (field === 'defaultPrim' || field === 'upAxis') layer[field] = String(first());
  else if (number) layer.numbers[number] = Number(first());
  else if (field === 'subLayers')
    for (const asset of readValue(crate, handle) ?? []) layer.subLayers.push(String(asset));
}
