import { FILE_ROUTES } from '../../shell/file-routes.ts';
import type { FileRoutes } from './file-routes.ts';
import { plain, type Handler } from './responses.ts';

/** Everything that the page can fetch: the chosen files, and otherwise what `page` has for a route. */
export function createSite(files: FileRoutes, page: (route: string, request: Request) => Promise<Response>): Handler {
  return async (request) => {
    const route = new URL(request.url).pathname.slice(1);
    if (route.startsWith(FILE_ROUTES)) return files.answer(route.slice(FILE_ROUTES.length), request);
    return request.method === 'GET' ? page(route, request) : plain(405, 'Method not allowed');
  };
}
