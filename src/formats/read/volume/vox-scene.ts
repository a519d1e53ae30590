import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import { checkLimit, quoted } from '../refusals.ts';
import { Cursor } from '../scene/cursor.ts';
import { decodeText, startsWith } from '../text.ts';

interface Model {
  readonly size: Vec3;
  /** x, y, z and palette entry of each. */
  readonly voxels: Uint8Array;
}

/** A model in the scene: its voxel (i, j, k) is the scene's `first + i · steps[0] + j · steps[1] + k · steps[2]`. */
export interface Instance extends Model {
  readonly first: Vec3;
  readonly steps: Steps;
}

type Steps = readonly [Vec3, Vec3, Vec3];

interface SceneNode {
  readonly children: readonly number[];
  readonly model?: number;
  readonly steps?: Steps;
  readonly shift?: Vec3;
  readonly layer?: number;
}

const UNTURNED: Steps = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The visible models at the first frame, and red, green, blue and alpha for each palette entry from 1 on. */
export function readScene(bytes: Uint8Array): { instances: Instance[]; palette: Uint8Array } {
  if (!startsWith(bytes, 'VOX ')) throw new InputError('byte 0: it is not a MagicaVoxel file');
  const file = new Cursor(bytes, 8);
  if (decodeText(file.take(4)) !== 'MAIN') throw file.fault('the main chunk is missing');
  const [own, below] = file.readMany('u4', 2);
  file.skip(own);
  const end = file.skip(below) + below;
  const models: Model[] = [];
  const nodes = new Map<number, SceneNode>();
  const hiddenLayers = new Set<number>();
  let palette = defaultPalette();
  let size: Vec3 | undefined;
  for (file.at = end - below; file.at < end;) {
    const id = String.fromCharCode(...file.take(4));
    const [length, children] = file.readMany('u4', 2);
    const start = file.skip(length + children);
    const chunk = new Cursor(bytes.subarray(0, start + length), start);
    if (id === 'SIZE') {
      size = perAxis(() => chunk.read('i4'));
      if (!size.every((side) => side >= 1 && side <= 256))
        throw chunk.fault(`a model's size of ${size.join(' × ')} is not from 1 to 256`);
    } else if (id === 'XYZI') {
      if (!size) throw chunk.fault('a model has no size');
      models.push({ size, voxels: chunk.take(4 * chunk.read('u4')) });
    } else if (id === 'RGBA') palette = chunk.take(4 * 255);
    else if (id === 'nTRN' || id === 'nGRP' || id === 'nSHP' || id === 'LAYR') {
      const number = chunk.read('i4');
      const hidden = readDictionary(chunk).get('_hidden') === '1';
      if (id !== 'LAYR') nodes.set(number, hidden ? { children: [] } : readNode(id, chunk));
      else if (hidden) hiddenLayers.add(number);
    }
    checkLimit(nodes.size + models.length, 'nodes');
  }
  // Without a scene, further models are the frames of an animation.
  const instances = nodes.has(0)
    ? flatten(nodes, models, hiddenLayers)
    : models.slice(0, 1).map((model): Instance => ({ ...model, first: [0, 0, 0], steps: UNTURNED }));
  if (!instances.some(({ voxels }) => voxels.length > 0)) throw new InputError('it has no visible voxels');
  return { instances, palette };
}

function readDictionary(chunk: Cursor): Map<string, string> {
  const text = (): string => decodeText(chunk.take(chunk.read('u4')).subarray(0, 256));
  const entries = new Map<string, string>();
  for (let left = chunk.read('u4'); left > 0; left--) entries.set(text(), text());
  return entries;
}

function readNode(id: string, chunk: Cursor): SceneNode {
  if (id === 'nGRP') return { children: [...chunk.readMany('i4', chunk.read('u4'))] };
  if (id === 'nSHP') return { children: [], model: chunk.read('u4') > 0 ? chunk.read('i4') : undefined };
  const [child, , layer, frames] = chunk.readMany('i4', 4);
  const frame = frames > 0 ? readDictionary(chunk) : new Map<string, string>();
  const shift = (frame.get('_t') ?? '0 0 0').trim().split(/\s+/).map(Number);
  if (shift.length !== 3 || !shift.every((each) => Number.isInteger(each) && Math.abs(each) < 2 ** 31))
    throw chunk.fault(`the translation ${quoted(frame.get('_t') ?? '')} is not three whole numbers`);
  // Two bits each give the column of the first and the second row's one entry, and three more make the rows negative.
  const bits = Number(frame.get('_r') ?? 4);
  const columns = [bits & 3, (bits >> 2) & 3, 3 - (bits & 3) - ((bits >> 2) & 3)];
  if (columns.toSorted((a, b) => a - b).join() !== '0,1,2') throw chunk.fault('a rotation is damaged');
  const step = (column: number): Vec3 => perAxis((row) => (columns[row] !== column ? 0 : bits & (16 << row) ? -1 : 1));
  return { children: [child], layer, shift: perAxis((axis) => shift[axis]), steps: [step(0), step(1), step(2)] };
}

function flatten(
  nodes: ReadonlyMap<number, SceneNode>,
  models: readonly Model[],
  hiddenLayers: ReadonlySet<number>,
): Instance[] {
  const instances: Instance[] = [];
  let visits = 0;
  let voxels = 0;
  function visit(number: number, outer: Steps, place: Vec3, depth: number): void {
    const node = nodes.get(number);
    if (!node) throw new InputError(`the scene has no node ${number}`);
    if (depth > limits.nesting) throw new InputError('a node of the scene holds itself, or they are nested too deeply');
    checkLimit(++visits, 'nodes');
    if (hiddenLayers.has(node.layer ?? NaN)) return;
    const { steps: [u, v, w] = UNTURNED, shift = [0, 0, 0] } = node;
    const steps = [moved(outer, u), moved(outer, v), moved(outer, w)] as const;
    const centre = moved(outer, shift, place);
    for (const child of node.children) visit(child, steps, centre, depth + 1);
    if (node.model === undefined) return;
    const model = models[node.model];
    if (!model) throw new InputError(`the scene has no model ${node.model}`);
    voxels += model.voxels.length / 4;
    if (voxels > limits.fileBytes / 4)
      throw new InputError(`its models are past the limit of ${formatCount(2 ** 29)} voxels`);
    // A model turns about the corner of the voxel in its middle.
    const first = moved(
      steps,
      perAxis((axis) => 0.5 - (model.size[axis] >> 1)),
      centre,
    );
    instances.push({ ...model, first: perAxis((axis) => Math.floor(first[axis])), steps });
  }
  visit(0, UNTURNED, [0, 0, 0], 0);
  return instances;
}

function moved([u, v, w]: Steps, [i, j, k]: Vec3, start: Vec3 = [0, 0, 0]): Vec3 {
  return perAxis((axis) => start[axis] + i * u[axis] + j * v[axis] + k * w[axis]);
}

/** For files without one: the 215 web colours but black, then ramps of red, green, blue and grey. */
function defaultPalette(): Uint8Array {
  const web = Array.from({ length: 215 }, (_, n) =>
    [36, 6, 1].map((period) => 255 - 51 * (Math.floor(n / period) % 6)),
  );
  const ramps = [1, 2, 4, 7].flatMap((bits) =>
    [14, 13, 11, 10, 8, 7, 5, 4, 2, 1].map((level) => [1, 2, 4].map((bit) => (bits & bit ? 17 * level : 0))),
  );
  return Uint8Array.from([...web, ...ramps].flatMap((colour) => [...colour, 255]));
}
