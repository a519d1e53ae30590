import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import type { Bitmap } from '../../../geometry/material.ts';
import { halve } from '../image/halve.ts';
import { imageLimits } from '../image/limits.ts';
import { openImage } from '../image/open-image.ts';
import type { ReadContext } from '../reader.ts';
import { quoted } from '../refusals.ts';
import { isRelative, pathFrom } from '../scene/siblings.ts';
import { hasAlpha, withMask } from './alpha.ts';
import { remembered } from './remembered.ts';

const MOST_WARNINGS = 5;
/** Files that one model may have looked for. */
const MOST_SEARCHES = 4096;

/** The images of one model, each decoded once. Whatever is wrong with a colour is a warning, and never stops a bake. */
export class Images {
  private readonly context: ReadContext;
  private readonly limits: Record<keyof typeof imageLimits, number>;
  private readonly known = new Map<unknown, Bitmap | undefined>();
  private readonly masked = new Map<Bitmap, Map<Bitmap | undefined, Bitmap | undefined>>();
  private readonly warnings = new Set<string>();
  private decoded = 0;
  private held = 0;
  private searches = 0;
  private reduced = false;

  constructor(context: ReadContext, limits: Record<keyof typeof imageLimits, number> = imageLimits) {
    this.limits = limits;
    this.context = context;
  }

  /** The image that `load` gives, which is only called for a new `key`. */
  async image(key: unknown, name: string, load: () => Promise<Uint8Array>): Promise<Bitmap | undefined> {
    if (!this.known.has(key)) {
      const what = `the texture ${quoted(fileNameOf(name))}`;
      this.known.set(key, await this.attempt(what, async () => this.decode(await load())));
    }
    return this.known.get(key);
  }

  /** The image that the file `from` names as `path`. */
  file(path: string, from = ''): Promise<Bitmap | undefined> {
    return this.image(`file ${pathFrom(from, path)}`, path, async () => (await this.find(path, from)).bytes);
  }

  /** See `withMask`. A colour image that is its own mask and has no alpha cuts nothing. */
  async withMask(image: Bitmap | undefined, mask: Bitmap, lane?: number): Promise<Bitmap | undefined> {
    if (image === mask && (lane === 3 || (lane === undefined && !hasAlpha(mask)))) return image;
    const made = this.masked.get(mask) ?? new Map<Bitmap | undefined, Bitmap | undefined>();
    this.masked.set(mask, made);
    if (!made.has(image)) {
      const combine = async (): Promise<Bitmap> => {
        this.charge(Math.max(image?.texels.length ?? 0, mask.texels.length) / 4);
        return this.hold(await remembered([image, mask, lane], async () => withMask(image, mask, lane)));
      };
      made.set(image, await this.attempt('an opacity map', combine));
    }
    return made.get(image) ?? image;
  }

  /**
   * Reads a file that `from` names. Exporters write the paths of the artist's machine, so it is also looked for beside
   * `from` and in the usual folders there. A URL is treated likewise, and never fetched.
   */
  async find(written: string, from = ''): Promise<{ path: string; bytes: Uint8Array }> {
    const { readSibling } = this.context;
    if (++this.searches > MOST_SEARCHES) {
      throw new InputError(`the model names more than the limit of ${formatCount(MOST_SEARCHES)} files`);
    }
    const name = fileNameOf(written);
    const folder = written.split(/[\\/]+/).at(-2) ?? '';
    const guesses = [name, `${folder}/${name}`, `textures/${name}`, `Textures/${name}`, `../textures/${name}`];
    const paths = [written, ...guesses, name.toLowerCase()].filter(isRelative).map((path) => pathFrom(from, path));
    for (const path of new Set([...paths, name].filter((each) => each && isRelative(each)))) {
      try {
        if (readSibling) return { path, bytes: await readSibling(path) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    throw new InputError('it was not found beside the model');
  }

  /** What `work` gives, or a warning that `what` is left out. */
  async attempt<T>(what: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(`The colours are without ${what}: ${error.message}`);
      return undefined;
    }
  }

  warn(message: string): void {
    const { warnings } = this;
    if (warnings.size > MOST_WARNINGS || warnings.has(message)) return;
    warnings.add(message);
    this.context.task.warn(warnings.size > MOST_WARNINGS ? 'More textures or materials are left out' : message);
  }

  private async decode(bytes: Uint8Array): Promise<Bitmap> {
    const image = await openImage(bytes);
    this.charge(image.width * image.height);
    return this.hold(await remembered(bytes, () => image.decode(this.context.task)));
  }

  private charge(texels: number): void {
    const most = this.limits.decodedTexels;
    if (this.decoded + texels > most) {
      throw new InputError(`the model's images are past the limit of ${formatCount(most)} texels in all`);
    }
    this.decoded += texels;
  }

  private hold(whole: Bitmap): Bitmap {
    let image = whole;
    const texels = (): number => image.width * image.height;
    while (this.held + texels() > this.limits.heldTexels && texels() > this.limits.reducedTexels) image = halve(image);
    if (image !== whole && !this.reduced) this.context.task.note('Some textures are scaled down, to save memory');
    this.reduced ||= image !== whole;
    this.held += texels();
    return image;
  }
}

function fileNameOf(path: string): string {
  return path.split(/[\\/:]/).at(-1) ?? '';
}
