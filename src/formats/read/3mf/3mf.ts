import type { Model, ReadContext } from '../reader.ts';
import { NothingInFile, quoted } from '../refusals.ts';
import { flatten } from '../scene/flatten.ts';
import { Archive } from './archive.ts';
import { Assembly } from './assembly.ts';
import { readModelFile, type ModelFile } from './model-file.ts';
import { readSlicerObjects } from './slicer.ts';

export async function read3mf(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { task } = context;
  const archive = new Archive(bytes, task);
  const makeProperties = context.colour ? (await import('./colours.ts')).propertiesMaker(archive, context) : undefined;
  const files = new Map<string, ModelFile>();
  const tally = { nodes: 0 };
  const keys = new Set([await archive.rootKey()]);
  for (const key of keys) {
    const file = await readModelFile(archive, key, makeProperties?.(), tally, task.part(0, 0.8));
    for (const { components } of file.objects.values()) for (const component of components) keys.add(component.file);
    if (files.size === 0) for (const item of file.items) keys.add(item.file);
    files.set(key, file);
  }
  const [root] = files.values();
  if (root.items.length === 0) throw new NothingInFile('it holds no geometry: its build has no items');
  const scene = new Assembly(files, await readSlicerObjects(archive), task).build(root);
  if (root.unit !== 'millimeter') task.note(`The 3MF file's unit is the ${quoted(root.unit)}, and is kept`);
  return { geometry: await flatten(scene, task.part(0.8, 1)), up: 'z' };
}
