import { messageOf } from '../core/errors.ts';
import type { FileRoutes } from '../node/site/file-routes.ts';
import { isKernel, servePage } from '../node/site/page.ts';
import { CONTENT_POLICY, plain, secured, type Handler } from '../node/site/responses.ts';
import { createSite } from '../node/site/site.ts';
import { isOwnUrl } from './security.ts';

/** Vite's server, in `npm run dev`. Its pages pass through the scheme, so the origin is the same as when built. */
export interface DevServer {
  readonly url: string;
  fetch(url: string, init: { headers: Record<string, string> }): Promise<Response>;
}

/** Vite's hot reload needs an inline script and a socket. */
function devPolicy({ url }: DevServer): string {
  const socket = `ws://${new URL(url).host}`;
  return CONTENT_POLICY.replace('script-src', "$& 'unsafe-inline'").replace('connect-src', `$& ${socket}`);
}

export function createSchemeHandler(dist: string, files: FileRoutes, dev?: DevServer): Handler {
  const site = createSite(files, (route, { url, headers }) => {
    if (!dev || isKernel(route)) return servePage(dist, route);
    const address = `${new URL(dev.url).origin}/${route}${new URL(url).search}`;
    return dev.fetch(address, { headers: { Accept: headers.get('Accept') ?? '*/*' } });
  });
  return async (request) => {
    const answer = isOwnUrl(request.url) ? site(request) : Promise.resolve(plain(404, 'Not found'));
    return secured(await answer.catch((error: unknown) => plain(500, messageOf(error))), dev && devPolicy(dev));
  };
}
