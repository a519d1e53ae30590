// A store is built in a hidden folder beside its place, named by its signature, and renamed when it is whole. So an unfinished
// one cannot be taken for finished, an earlier one stays until then, and jobs on several machines need no lock.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { version } from '../../package.json';
import { InputError } from '../core/errors.ts';
import type { Store } from '../formats/write/zarr/store.ts';
import type { StoreRequest } from '../graph/files.ts';
import { fileError } from './file-errors.ts';
import { hashFile } from './hash-file.ts';
import { isAbandoned, TEMPORARY_SUFFIX, temporaryName, temporaryPrefix } from './temporary-names.ts';

const UNFINISHED = '.unfinished';
/** Within the hidden folder, beside the store itself. */
const RECORDS = 'records';
const STORE = 'store';

interface PartRecord {
  /** The bytes of each file. */
  readonly files: Record<string, number>;
  readonly facts: unknown;
}

/** `place` is the path with its links followed. */
export async function openStore(path: string, place: string, request: StoreRequest): Promise<Store> {
  if (fs.existsSync(place) && fs.readdirSync(place).length > 0 && signatureOf(place) === undefined)
    throw new InputError(`Cannot write ${path}: Windvox did not make this folder, so it was kept; move or delete it`);
  const contents: string[] = [];
  for (const input of request.inputs) contents.push((await hashFile(input)) ?? '');
  const settings = JSON.stringify([version, request.settings, contents.toSorted()]);
  const signature = createHash('sha256').update(settings).digest('hex').slice(0, 24);

  const [folder, name] = [dirname(place), basename(place)];
  const building = join(folder, `${temporaryPrefix(name)}.${signature}${UNFINISHED}`);
  const beside = (prefix: string, suffix: string): string[] =>
    fs
      .readdirSync(folder)
      .filter((each) => each.startsWith(prefix) && each.endsWith(suffix))
      .map((each) => join(folder, each));
  /** The hidden folder, as the job that finishes it has renamed it. */
  const claims = (): string[] => beside(temporaryPrefix(name + signature), TEMPORARY_SUFFIX);
  const recordOf = (part: string): string => join(building, RECORDS, part.replaceAll('/', '.'));
  const explained = async <Result>(work: () => Result): Promise<Result> => {
    try {
      return work();
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  };
  // A job that was killed as it finished has left its claim.
  for (const claim of claims().filter(isAbandoned)) {
    await explained(() => fs.existsSync(building) || renamed(claim, building));
    fs.rmSync(claim, { recursive: true, force: true });
  }

  return {
    signature,
    isFinished: async () => claims().length > 0 || signatureOf(place) === signature,
    addPart: (part, files, facts) =>
      explained(() => {
        for (const [key, bytes] of files) put(join(building, STORE, key), bytes);
        const sizes = Object.fromEntries([...files].map(([key, { length }]) => [key, length]));
        put(recordOf(part), JSON.stringify({ files: sizes, facts } satisfies PartRecord));
      }),
    async factsOf(part) {
      try {
        const { files, facts } = JSON.parse(fs.readFileSync(recordOf(part), 'utf8')) as PartRecord;
        const isWhole = ([key, size]: [string, number]): boolean =>
          fs.statSync(join(building, STORE, key)).size === size;
        return Object.entries(files).every(isWhole) ? facts : undefined;
      } catch {
        // Not begun, or cut short by a kill.
        return undefined;
      }
    },
    finish: (files) =>
      explained(() => {
        const claim = join(folder, temporaryName(name + signature));
        if (!renamed(building, claim)) return;
        fs.utimesSync(claim, new Date(), new Date());
        for (const [key, bytes] of files) put(join(claim, STORE, key), bytes);
        const replaced = join(claim, 'replaced');
        fs.rmSync(replaced, { recursive: true, force: true });
        renamed(place, replaced);
        fs.renameSync(join(claim, STORE), place);
        for (const leftover of [claim, ...beside(temporaryPrefix(name), UNFINISHED)])
          fs.rmSync(leftover, { recursive: true, force: true });
        request.onFinished(bytesIn(place));
      }),
  };
}

function put(path: string, content: Uint8Array | string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, content);
}

/** False if there is nothing to rename. Of several jobs that try, one succeeds. */
function renamed(from: string, to: string): boolean {
  try {
    fs.renameSync(from, to);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
    throw error;
  }
}

function signatureOf(store: string): string | undefined {
  try {
    const group = JSON.parse(fs.readFileSync(join(store, 'zarr.json'), 'utf8')) as {
      attributes: { windvox: { signature: string } };
    };
    return group.attributes.windvox.signature;
  } catch {
    return undefined;
  }
}

function bytesIn(folder: string): number {
  const stats = fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => fs.statSync(join(folder, name)));
  return stats.reduce((sum, each) => sum + (each.isFile() ? each.size : 0), 0);
}
