import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { extensionOf } from '../../formats/read/formats.ts';
import { volumeInputExtensions } from '../../formats/read/volume/formats.ts';
import { expand } from '../../graph/groups/expand.ts';
import { declarations } from '../../graph/nodes/index.ts';
import { parseDocument } from '../../graph/parse-document.ts';
import { pathParameters, pathsOf } from '../../graph/paths.ts';
import { isChannelOf } from '../../shell/channel-files.ts';
import { isDocumentPath } from '../../shell/file-routes.ts';

const MOST_DOCUMENT_BYTES = 2 ** 24;

const outputExtensions = new Set(
  declarations.flatMap(pathParameters).flatMap(([, { access, extensions }]) => (access === 'write' ? extensions : [])),
);

export function isOutputPath(path: string): boolean {
  return outputExtensions.has(extensionOf(path));
}

const MODEL = /\.(gltf|glb|obj|fbx|ply|usd[ac]?)$/i;
const IMAGE = /\.(png|jpe?g|webp|ktx2|tga)$/i;
/** The files besides images that each kind of model refers to. */
const PARTS = [
  [/\.(gltf|glb)$/i, /\.bin$/i],
  [/\.obj$/i, /\.mtl$/i],
  [/\.usd[ac]?$/i, /\.usd[ac]?$/i],
];

/**
 * Whether a model may refer to this file: a buffer, material, layer or texture in or below its folder, or a texture in
 * `textures` beside that folder, which is where Sketchfab puts them. A volume has its sidecar and its channels.
 */
function belongsTo(model: string, file: string): boolean {
  if (file === `${model}.json`) return volumeInputExtensions.includes(extensionOf(model));
  if (isChannelOf(model, file)) return true;
  if (!MODEL.test(model)) return false;
  if (file.startsWith(dirname(model) + sep))
    return IMAGE.test(file) || PARTS.some(([whole, part]) => whole.test(model) && part.test(file));
  const [folder] = relative(dirname(dirname(model)), file).split(sep);
  return IMAGE.test(file) && folder.toLowerCase() === 'textures';
}

/** The files that the page may reach. Only an act of the user adds to them: a command line, a dialog or a drop. */
export class ChosenFiles {
  private readonly readable = new Set<string>();
  private readonly writable = new Set<string>();
  private readonly outputs = new Set<string>();
  private readonly documentFolders = new Set<string>();

  /** A document brings along the files that its nodes name, if they are of a kind that those nodes take. */
  async chooseToOpen(path: string): Promise<void> {
    const file = resolve(path);
    this.readable.add(file);
    if (!isDocumentPath(file)) return;
    // A document that cannot be read stays read-only, so it is never overwritten.
    const document = await stat(file)
      .then(async (stats) =>
        stats.isFile() && stats.size <= MOST_DOCUMENT_BYTES ? parseDocument(await readFile(file), file) : undefined,
      )
      .catch(() => undefined);
    if (!document) return;
    this.chooseToSave(file);
    for (const { parameter, path: named } of pathsOf(expand(document))) {
      if (!parameter.extensions.includes(extensionOf(named))) continue;
      (parameter.access === 'read' ? this.readable : this.outputs).add(resolve(dirname(file), named));
    }
  }

  chooseToSave(path: string): void {
    const file = resolve(path);
    if (!isDocumentPath(file)) return void this.outputs.add(file);
    this.readable.add(file);
    this.writable.add(file);
    this.documentFolders.add(dirname(file));
  }

  mayRead(path: string): boolean {
    if (!isAbsolute(path)) return false;
    const file = resolve(path);
    if (this.readable.has(file)) return true;
    return [...this.readable].some((model) => belongsTo(model, file));
  }

  /** Besides what was chosen, an export may go to the folder of an open document, under any name. */
  mayWrite(path: string): boolean {
    if (!isAbsolute(path)) return false;
    const file = resolve(path);
    // An output's sidecar has its name and `.json`.
    const output = file.replace(/\.json$/, '');
    if (this.writable.has(file) || this.outputs.has(output)) return true;
    return this.documentFolders.has(dirname(output)) && isOutputPath(output);
  }
}
