import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { Files } from '../../graph/files.ts';
import type { FileStatus } from '../../shell/file-routes.ts';
import { nodeFiles } from '../node-files.ts';
import { isOutputPath, type ChosenFiles } from './chosen-files.ts';
import { plain } from './responses.ts';
import { Upload } from './upload.ts';

export interface FileRoutesOptions {
  readonly chosen: ChosenFiles;
  /** The document to open first. */
  readonly start: () => string | undefined;
  /** Where the paths of a document that was never saved start. */
  readonly folder: string;
  /** Asks the user whether an export may go to a path that they typed. Without it, none may. */
  readonly confirmWrite?: (path: string) => Promise<boolean>;
}

/** Reads and writes for the page, within the chosen files. A file is prepared, in pieces while `more` is set, and then committed or discarded. */
export class FileRoutes {
  private readonly options: FileRoutesOptions;
  private readonly files: Files;
  private readonly pending = new Map<string, Upload>();
  private readonly temporaries = new Set<string>();

  constructor(options: FileRoutesOptions) {
    this.options = options;
    this.files = nodeFiles((path, exists, change) => {
      const result = change();
      if (exists) this.temporaries.add(path);
      else this.temporaries.delete(path);
      return result;
    });
  }

  async answer(route: string, request: Request): Promise<Response> {
    const query = new URL(request.url).searchParams;
    // What is checked is what is opened: `..` is resolved here, and never by the system.
    const path = resolve(this.options.folder, query.get('path') ?? '');
    try {
      switch (`${request.method} ${route}`) {
        case 'GET start':
          return plain(200, this.options.start() ?? '');
        case 'GET status':
          return Response.json(await this.status(path));
        case 'GET read':
          return await this.read(path);
        case 'POST prepare':
          return await this.prepare(path, request, query.has('more'));
        case 'POST append':
          return await this.append(query.get('ticket') ?? '', request, query.has('more'));
        case 'POST commit':
        case 'POST discard':
          return await this.settle(query.get('ticket') ?? '', route as 'commit' | 'discard');
        default:
          return plain(404, 'Not found');
      }
    } catch (error) {
      if (error instanceof InputError) return plain(422, error.message);
      throw error;
    }
  }

  /** Removes unfinished files. Call it before the process ends. */
  cleanUp(): void {
    for (const path of this.temporaries) rmSync(path, { force: true });
  }

  private async status(path: string): Promise<FileStatus> {
    const { chosen } = this.options;
    const readable = chosen.mayRead(path);
    return {
      readable,
      writable: chosen.mayWrite(path),
      identity: readable ? await this.files.identify(path) : undefined,
    };
  }

  private async read(path: string): Promise<Response> {
    if (!this.options.chosen.mayRead(path)) return plain(403, `${path} was not chosen`);
    const bytes = (await this.files.read(path)) as Uint8Array<ArrayBuffer>;
    return new Response(bytes, { headers: { 'Content-Type': 'application/octet-stream' } });
  }

  private async prepare(path: string, request: Request, more: boolean): Promise<Response> {
    const { chosen, confirmWrite } = this.options;
    if (!chosen.mayWrite(path) && isOutputPath(path) && (await confirmWrite?.(path))) chosen.chooseToSave(path);
    if (!chosen.mayWrite(path)) {
      return plain(403, `${path} was not written: browse for the place where it should go`);
    }
    const ticket = randomUUID();
    this.pending.set(ticket, new Upload(this.files, path));
    return this.append(ticket, request, more);
  }

  private async append(ticket: string, { body }: Request, more: boolean): Promise<Response> {
    const upload = this.pending.get(ticket);
    if (!upload) return plain(404, 'No such file is being written');
    try {
      await upload.append(body);
      if (!more) await upload.end();
    } catch (error) {
      this.pending.delete(ticket);
      throw error;
    }
    return plain(200, ticket);
  }

  private async settle(ticket: string, action: 'commit' | 'discard'): Promise<Response> {
    const file = this.pending.get(ticket);
    if (!file) return action === 'discard' ? plain(200, '') : plain(404, 'No such file is being written');
    await (action === 'commit' ? (await file.end()).commit() : file.discard());
    this.pending.delete(ticket);
    return plain(200, '');
  }
}
