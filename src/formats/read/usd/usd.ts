import { InputError } from '../../../core/errors.ts';
import type { Model, ReadContext } from '../reader.ts';
import { quoted } from '../refusals.ts';
import { chooseMoment, type Clip } from '../scene/clips.ts';
import { flatten } from '../scene/flatten.ts';
import { USUAL_FPS } from '../scene/options.ts';
import { isRelative, pathFrom, readReferenced } from '../scene/siblings.ts';
import { Allowance } from '../scene/unpacking.ts';
import { openZip } from '../scene/zip.ts';
import { narrowText, startsWith } from '../text.ts';
import { codesPerSecond, emptyLayer, type Layer } from './layer.ts';
import { SceneBuilder } from './scene-builder.ts';
import { Stage } from './stage.ts';
import { parseUsda } from './usda.ts';
import { parseUsdc } from './usdc.ts';

/**
 * USDA, USDC and USDZ, told by their content. three's loader is not used: it misreads whole-number translations in
 * USDC, follows no reference within a file, and has no limits.
 */
export async function readUsd(bytes: Uint8Array, given: ReadContext): Promise<Model> {
  const { task, frame, fps = USUAL_FPS } = given;
  const allowance = new Allowance(bytes.length);
  const { main, context } = await openPackage(bytes, given);
  const layers = new Map([[main.name, parse(main.content, allowance)]]);

  /** As in USD itself, a layer that cannot be opened is left out: it may hold no more than materials. */
  async function load(file: string, written: string): Promise<Layer> {
    try {
      const content = await readReferenced(isRelative(written) ? file : written, context);
      if (context === given) allowance.add(content.length);
      return parse(content, allowance);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      task.warn(`Left out the USD layer ${quoted(written)}: ${error.message}`);
      return emptyLayer();
    }
  }

  async function open(file: string, written: string): Promise<Layer> {
    const layer = layers.get(file) ?? (await load(file, written));
    layers.set(file, layer);
    return layer;
  }

  const stage = new Stage(open, frame === undefined ? undefined : frame / fps);
  const painter = context.colour ? new (await import('./materials.ts')).Painter(stage, context) : undefined;
  const builder = new SceneBuilder(stage, painter, allowance, task);
  const children = await builder.childrenOf(await stage.root(main.name), {
    depth: 0,
  });
  // Only now is it known whether any layer is animated.
  await chooseMoment(clipsOf([...layers.values()]), context);
  const [{ upAxis, numbers }] = layers.values();
  if (numbers.metersPerUnit !== undefined && numbers.metersPerUnit !== 1) {
    task.note(`The USD file's unit is ${numbers.metersPerUnit} m, and is kept`);
  }
  return { geometry: await flatten({ children }, task, frame), up: upAxis === 'Z' ? 'z' : 'y' };
}

function parse(content: Uint8Array, allowance: Allowance): Layer {
  return startsWith(content, 'PXR-USDC') ? parseUsdc(content, allowance) : parseUsda(narrowText(content), allowance);
}

/** The first layer, and a context in which its siblings are the other files of its archive, if it lies in one. */
async function openPackage(
  bytes: Uint8Array,
  context: ReadContext,
): Promise<{ main: { name: string; content: Uint8Array }; context: ReadContext }> {
  if (!startsWith(bytes, 'PK')) return { main: { name: '', content: bytes }, context };
  const archive = openZip(bytes, new Allowance(bytes.length), context.task);
  const entries = new Map(archive.toReversed().map((entry) => [pathFrom('', entry.name), entry]));
  const readSibling = async (path: string): Promise<Uint8Array> => {
    const entry = entries.get(path);
    if (!entry) throw new InputError('the archive lacks it');
    return entry.unpack();
  };
  return {
    main: { name: pathFrom('', archive[0].name), content: await archive[0].unpack() },
    context: { ...context, readSibling },
  };
}

/** A stage has one timeline. Its first layer states the range, or else the samples show it. */
function clipsOf(layers: readonly Layer[]): Clip[] {
  async function range(): Promise<[number, number]> {
    const { startTimeCode, endTimeCode } = layers[0].numbers;
    const rate = codesPerSecond(layers[0]);
    if (endTimeCode !== undefined) return [(startTimeCode ?? 0) / rate, endTimeCode / rate];
    let [start, end] = [Infinity, -Infinity];
    for (const layer of layers) {
      for (const times of layer.timelines.map(timesIfSound).filter(({ length }) => length > 0)) {
        start = Math.min(start, times[0] / codesPerSecond(layer));
        end = Math.max(end, times[times.length - 1] / codesPerSecond(layer));
      }
    }
    return [start, end];
  }
  return layers.some(({ timelines }) => timelines.length > 0) ? [{ name: 'default', range }] : [];
}

/** A damaged value that the scene does not use must not stop it. */
function timesIfSound(timeline: () => ArrayLike<number>): ArrayLike<number> {
  try {
    return timeline();
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
