import { createTask } from '../../core/task.ts';
import type { Files, PendingFile } from '../../graph/files.ts';

/** A file that arrives in pieces, each written as it comes. Electron holds a request's whole body in memory. */
export class Upload {
  private readonly writer: WritableStreamDefaultWriter<Uint8Array>;
  private readonly prepared: Promise<PendingFile>;

  constructor(files: Files, path: string) {
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    this.writer = writable.getWriter();
    this.prepared = files.prepare({ path, chunks: readable }, createTask());
    // The failure is met by the next piece, which must not wait for a reader that has gone.
    this.prepared.catch(() => (readable.locked ? undefined : readable.cancel())).catch(() => {});
  }

  async append(piece: ReadableStream<Uint8Array> | null): Promise<void> {
    try {
      for await (const chunk of piece ?? []) await this.writer.write(chunk);
    } catch (error) {
      await this.writer.abort(error).catch(() => {});
      await this.prepared;
      throw error;
    }
  }

  /** Waits until every piece is on the disk. */
  async end(): Promise<PendingFile> {
    await this.writer.close().catch(() => {});
    return this.prepared;
  }

  async discard(): Promise<void> {
    await this.writer.abort(new Error('The file was discarded')).catch(() => {});
    await (await this.prepared.catch(() => undefined))?.discard();
  }
}
