import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import { quoted } from '../refusals.ts';
import { pathFrom, unescapeUri } from '../scene/siblings.ts';
import { Allowance } from '../scene/unpacking.ts';
import { openZip, type ZipEntry } from '../scene/zip.ts';
import type { Tag } from './tag.ts';
import { scanXml } from './xml.ts';

/** Names in the archive are URIs, and their case does not count. */
export function keyOf(name: string): string {
  return pathFrom('', unescapeUri(name)).toLowerCase();
}

/** The files of a 3MF. Time goes by tags as well as bytes, so all that are scanned have a number of tags between them. */
export class Archive {
  private readonly entries: ReadonlyMap<string, ZipEntry>;
  private readonly mostTags: number;
  private tags = 0;
  /** Counted apart, so that it takes nothing from the tags of an honest file. */
  private toil = 0;

  constructor(bytes: Uint8Array, task: Task) {
    this.entries = new Map(
      openZip(bytes, new Allowance(bytes.length), task).map((entry) => [keyOf(entry.name), entry]),
    );
    this.mostTags = limits.freeTags + bytes.length;
  }

  entry(key: string): ZipEntry | undefined {
    return this.entries.get(key);
  }

  /** False if there is no such file. */
  async scan(key: string, visit: (tag: Tag) => void, task?: Task): Promise<boolean> {
    const entry = this.entries.get(key);
    if (!entry) return false;
    const count = (tag: Tag): void => {
      visit(tag);
      if (++this.tags <= this.mostTags && (this.toil += tag.toil) <= this.mostTags) return;
      throw new InputError(`it has more than the limit of ${formatCount(this.mostTags)} tags for a file of its size`);
    };
    try {
      await scanXml(entry.pieces(task), count);
    } catch (error) {
      const isOfXml = error instanceof InputError && error.message.startsWith('line');
      throw isOfXml ? new InputError(`${quoted(entry.name)}, ${error.message}`) : error;
    }
    return true;
  }

  async rootKey(): Promise<string> {
    let target: string | undefined;
    await this.scan('_rels/.rels', (tag) => {
      if (tag.name === 'Relationship' && tag.attribute('Type')?.endsWith('/3dmodel'))
        target ??= tag.attribute('Target');
    });
    return keyOf(target ?? '3D/3dmodel.model');
  }
}
