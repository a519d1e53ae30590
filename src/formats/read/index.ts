import { InputError, remedyOf } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';
import { createTask, type Task } from '../../core/task.ts';
import { createGeometry, type Geometry, type UpAxis } from '../../geometry/geometry.ts';
import type { ReadSibling } from '../file.ts';
import { withoutBlanks } from './cloud/blanks.ts';
import { extensionOf, inputExtensions, inputFormatOf } from './formats.ts';
import { formatHint, refuseImpostor } from './impostors.ts';
import { place } from './place.ts';
import type { ReadContext } from './reader.ts';
import { NothingInFile, quoted } from './refusals.ts';
import type { SceneOptions } from './scene/options.ts';
import type { TableOptions } from './table/options.ts';
import { volumeInputExtensions } from './volume/formats.ts';

export interface ReadOptions extends SceneOptions, TableOptions {
  /** Turns the geometry so that this axis is up. Without it, nothing is turned. */
  readonly up?: UpAxis;
  /** Multiplies every length. */
  readonly scale?: number;
  /** Needed for a glTF file whose buffers lie beside it, and a USD file that refers to others. */
  readonly readSibling?: ReadSibling;
}

/**
 * A mesh, curves or a point cloud, in the format that the extension of `path` names. Anything wrong with the file is
 * an `InputError` that begins with `path`. The result may share memory with `bytes`, which are never changed.
 */
export function readGeometry(
  path: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  task: Task = createTask(),
): Promise<Geometry> {
  return read(path, bytes, options, { ...options, task });
}

/**
 * Places to ask about: `positions` holds the points of the file in its order, and a mesh keeps its faces. Unlike
 * `readGeometry` it records the rows that have no place (see `markBlankRows`), wants N×3 of an array, and passes
 * over a table's other columns.
 */
export function readPoints(
  path: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  task: Task = createTask(),
): Promise<Geometry> {
  return read(path, bytes, options, { ...options, task, positionsOnly: true });
}

async function read(path: string, bytes: Uint8Array, options: ReadOptions, context: ReadContext): Promise<Geometry> {
  const extension = extensionOf(path);
  try {
    const format = inputFormatOf(extension);
    if (!format && volumeInputExtensions.includes(extension))
      throw new InputError('it is a volume, and geometry is needed here: make a mesh of it first');
    if (!format) {
      const cause = extension ? `the extension ${quoted(`.${extension}`)} is unknown` : 'the name has no extension';
      const [shapes, volumes] = [inputExtensions, volumeInputExtensions].map((all) =>
        all.map((known) => `.${known}`).join(' '),
      );
      throw new InputError(`${cause}; these can be read: ${shapes}, and as volumes ${volumes}`);
    }
    if (bytes.length > limits.fileBytes) {
      throw new InputError(`the file is past the limit of ${formatCount(limits.fileBytes)} bytes`);
    }
    refuseImpostor(bytes);
    const reader = await format.load();
    // A plain view, even of Node's Buffer: the parsers then see one kind of array, and `slice` copies.
    const model = await reader(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), context);
    if (options.animation && !format.animated)
      context.task.warn(`The animation ${quoted(options.animation)} is not played: a .${extension} file holds none`);
    if (options.up === model.up)
      context.task.note(`The file is taken to be ${model.up}-up already, so it is not turned`);
    return place({ ...model, geometry: withoutBlanks(model.geometry, context) }, options.up, options.scale ?? 1);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const hint = formatHint(bytes, extension);
    if (error instanceof NothingInFile && options.frame !== undefined && !hint) {
      context.task.warn(`The frame is empty: ${path} shows nothing`);
      return createGeometry({ positions: new Float64Array(0), up: options.up });
    }
    const placed = new InputError(`${path}: ${error.message}${hint}`, { cause: error });
    throw Object.assign(placed, { remedy: remedyOf(error) });
  }
}
