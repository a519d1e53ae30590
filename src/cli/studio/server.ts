import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream as NodeStream } from 'node:stream/web';
import { messageOf } from '../../core/errors.ts';
import { plain, secured, type Handler } from '../../node/site/responses.ts';

const LOOPBACK = '127.0.0.1';

export interface StudioServer {
  /** Holds the token, so whoever has it can reach the chosen files. */
  readonly url: string;
  readonly address: AddressInfo;
  close(): Promise<void>;
}

/**
 * Serves `handle` on loopback, below a random first path segment. As a cookie the token would also go to every other
 * port of this machine, and would come along with requests that other sites make.
 */
export async function startServer(handle: Handler, port: number): Promise<StudioServer> {
  const prefix = Buffer.from(`/${randomBytes(24).toString('hex')}/`);
  const server = createServer((incoming, outgoing) => {
    answer(incoming)
      .catch((error: unknown) => plain(500, messageOf(error)))
      .then((response) => send(secured(response), outgoing))
      .catch(() => outgoing.destroy());
  });
  server.listen(port, LOOPBACK);
  await once(server, 'listening');
  const address = server.address() as AddressInfo;
  const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${address.port}`).host);

  async function answer(incoming: IncomingMessage): Promise<Response> {
    const { method = 'GET', url = '', headers } = incoming;
    // A site that points its own name at loopback still sends that name.
    if (!hosts.includes(headers.host ?? '')) return plain(403, 'This server answers only to its own address');
    const origin = `http://${headers.host}`;
    if ((headers.origin ?? origin) !== origin) return plain(403, 'This server answers only to its own page');
    const given = Buffer.from(url).subarray(0, prefix.length);
    if (given.length !== prefix.length || !timingSafeEqual(given, prefix)) {
      return plain(403, 'Open the whole address that windvox studio printed. It changes at each start.');
    }
    if (method !== 'GET' && method !== 'POST') return plain(405, 'Method not allowed');
    const body = method === 'POST' ? (Readable.toWeb(incoming) as ReadableStream) : undefined;
    const init = { method, body, duplex: 'half' };
    return handle(new Request(`${origin}/${url.slice(prefix.length)}`, init));
  }

  return {
    url: `http://${LOOPBACK}:${address.port}${prefix.toString()}`,
    address,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  response.headers.forEach((value, name) => outgoing.setHeader(name, value));
  outgoing.statusCode = response.status;
  await pipeline(response.body ? Readable.fromWeb(response.body as NodeStream) : [], outgoing);
}
