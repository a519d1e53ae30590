// How the page reaches files, in both hosts: requests below `files/`, beside index.html. Not a public interface.

export const FILE_ROUTES = 'files/';

/** The answer of `files/status`. Of a file that was not chosen it tells nothing, not even whether it exists. */
export interface FileStatus {
  readonly readable: boolean;
  readonly writable: boolean;
  /** Changes with the content. Absent when there is no such file. */
  readonly identity?: string;
}

export const DOCUMENT_SUFFIX = '.windvox.json';

export function isDocumentPath(path: string): boolean {
  return /\.json$/i.test(path);
}
