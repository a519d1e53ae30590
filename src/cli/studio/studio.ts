import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { parseDocument } from '../../graph/parse-document.ts';
import { nodeFiles } from '../../node/node-files.ts';
import { ChosenFiles } from '../../node/site/chosen-files.ts';
import { FileRoutes } from '../../node/site/file-routes.ts';
import { servePage } from '../../node/site/page.ts';
import { createSite } from '../../node/site/site.ts';
import { startServer, type StudioServer } from './server.ts';

/** A browser keeps its storage by port, so autosave and recent files come back only on the same one. */
export const DEFAULT_PORT = 7431;

export interface StudioOptions {
  /** The build's folder. */
  readonly dist: string;
  readonly graph?: string;
  /** 0 takes any free port. Without one, the default port is tried first. */
  readonly port?: number;
}

export interface Studio extends StudioServer {
  /** Removes unfinished files at once. */
  readonly cleanUp: () => void;
}

export async function startStudio({ dist, graph, port }: StudioOptions): Promise<Studio> {
  if (!existsSync(join(dist, 'renderer/index.html')))
    throw new InputError(`The editor is not built in ${dist}: run npm run build`);
  const chosen = new ChosenFiles();
  const start = graph === undefined ? undefined : resolve(graph);
  if (graph !== undefined) {
    parseDocument(await nodeFiles().read(graph), graph);
    await chosen.chooseToOpen(graph);
  }
  const files = new FileRoutes({ chosen, start: () => start, folder: process.cwd() });
  const site = createSite(files, (route) => servePage(dist, route));
  const server = await startServer(site, port ?? DEFAULT_PORT).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EADDRINUSE' && error.code !== 'EACCES') throw error;
    if (port === undefined) return startServer(site, 0);
    const cause = error.code === 'EACCES' ? 'needs rights that this user lacks' : 'is in use';
    throw new InputError(`Port ${port} ${cause}: give another, or --port 0 for any free one`);
  });
  return { ...server, cleanUp: () => files.cleanUp() };
}
