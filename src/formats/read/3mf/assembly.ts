import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { quoted } from '../refusals.ts';
import type { SceneNode, Shape } from '../scene/flatten.ts';
import { latticeShape, sidesFor } from './beams.ts';
import { outsideOf } from './clipping.ts';
import type { Lattice } from './lattice.ts';
import type { MeshSpan } from './meshes.ts';
import type { ModelFile, ModelObject, Reference } from './model-file.ts';
import type { SlicerObject, SlicerPart } from './slicer.ts';

/** What an object holds, without a name, since a slicer or a parent may give it one. */
interface Content {
  readonly shapes: Shape[];
  readonly children: SceneNode[];
}

/** Makes a scene of a 3MF's objects, as its slicer would print them. */
export class Assembly {
  private readonly files: ReadonlyMap<string, ModelFile>;
  private readonly slicer: ReadonlyMap<string, SlicerObject>;
  private readonly task: Task;
  private readonly sides: number;
  private readonly contents = new Map<ModelObject, Content>();
  private readonly leftOut = new Set<string>();

  constructor(files: ReadonlyMap<string, ModelFile>, slicer: ReadonlyMap<string, SlicerObject>, task: Task) {
    this.files = files;
    this.slicer = slicer;
    this.task = task;
    let ends = 0;
    for (const { objects } of files.values())
      for (const { lattice } of objects.values()) ends += lattice?.ends.length ?? 0;
    this.sides = sidesFor(ends / 2);
  }

  build(root: ModelFile): SceneNode {
    const children = root.items.map((item) => this.place(item, undefined, false));
    // Filling one content may add others, and an object that contains itself is left for `flatten` to refuse.
    for (const [object, content] of this.contents) this.fill(object, content);
    const clippers = new Set([...this.contents.keys()].map(({ lattice }) => lattice?.clipping?.id));
    for (const object of root.objects.values()) {
      if (!this.contents.has(object) && !clippers.has(object.id)) this.isWanted(object);
    }
    const [first, ...more] = this.leftOut;
    if (first) this.task.note(`Left out ${first}${more.length > 0 ? `, and ${more.length} more such` : ''}`);
    return { children };
  }

  /** `part` is what the slicer calls it. Under a parent that has a name, an object that has none takes that. */
  private place({ file, id, matrix }: Reference, part: SlicerPart | undefined, hasNamedParent: boolean): SceneNode {
    const object = this.objectAt(file, id);
    const name = part?.name || this.nameOf(object) || (hasNamedParent ? '' : `object ${id}`);
    if (!(part ? this.isPrinted(part) : this.isWanted(object))) return {};
    const content = this.contents.get(object) ?? { shapes: [], children: [] };
    this.contents.set(object, content);
    return { name, matrix, children: [content], cuts: part?.role === 'negative' };
  }

  private fill(object: ModelObject, { shapes, children }: Content): void {
    const { file, mesh, lattice, components } = object;
    const parts = this.partsOf(object);
    const runs = parts.filter((part) => part.triangles);
    if (mesh && runs.length > 0) for (const node of this.split(object, mesh, runs)) children.push(node);
    else if (mesh && (mesh.triangles > 0 || !lattice)) shapes.push(file.meshes.shapeOf(mesh, file.properties?.paint));
    if (mesh && lattice) children.push(this.latticeOf(object, mesh, lattice));
    // Parts that are copies of each other share an object, and come in the order of the components.
    const byId = new Map<string | undefined, SlicerPart[]>();
    for (const part of parts.toReversed()) if (!byId.get(part.id)?.push(part)) byId.set(part.id, [part]);
    for (const component of components) {
      children.push(this.place(component, byId.get(component.id)?.pop(), this.nameOf(object) !== ''));
    }
  }

  private split(object: ModelObject, mesh: MeshSpan, runs: readonly SlicerPart[]): SceneNode[] {
    const { meshes, properties } = object.file;
    return runs.map((part) => {
      const [first, last] = part.triangles ?? [];
      if (!(
        first !== undefined &&
        last !== undefined &&
        first >>> 0 === first &&
        last >>> 0 === last &&
        last < mesh.triangles
      )) {
        throw new InputError(
          `the slicer lists triangles ${first} to ${last} of object ${quoted(object.id)}, which has ${mesh.triangles}`,
        );
      }
      if (!this.isPrinted(part)) return {};
      const shapes = [meshes.shapeOf(mesh, properties?.paint, first, last + 1 - first)];
      return { name: part.name, shapes, cuts: part.role === 'negative' };
    });
  }

  private latticeOf(object: ModelObject, mesh: MeshSpan, lattice: Lattice): SceneNode {
    const { key, meshes, properties } = object.file;
    const bare = latticeShape(lattice, meshes.geometryOf(mesh).positions, this.sides, this.task);
    const beams = { shapes: [properties ? properties.paintedAsObject(bare, object.id) : bare] };
    if (!lattice.clipping) return beams;
    const clipper = this.objectAt(key, lattice.clipping.id);
    if (!clipper.mesh?.triangles) throw new InputError(`the clipping mesh ${quoted(clipper.id)} has no triangles`);
    const inside = meshes.shapeOf(clipper.mesh);
    const shapes = [lattice.clipping.keeps === 'inside' ? outsideOf(inside, bare) : inside];
    const name = clipper.name || `object ${clipper.id}`;
    return { children: [beams, { name, shapes, cuts: true }] };
  }

  private objectAt(file: string, id: string): ModelObject {
    const object = this.files.get(file)?.objects.get(id);
    if (!object) throw new InputError(`it refers to the object ${quoted(id)}, which ${quoted(file)} lacks`);
    return object;
  }

  private inSlicer({ file, id }: ModelObject): SlicerObject | undefined {
    const [root] = this.files.values();
    return file === root ? this.slicer.get(id) : undefined;
  }

  private nameOf(object: ModelObject): string {
    return this.inSlicer(object)?.name || object.name;
  }

  /** A slicer shows an object of one part under the object's name. */
  private partsOf(object: ModelObject): readonly SlicerPart[] {
    const { name = '', parts = [] } = this.inSlicer(object) ?? {};
    if (parts.length === 1 && name) return [{ ...parts[0], name }];
    return parts.map((part) => (part.name || part.role === 'solid' ? part : { ...part, name: `${part.role} part` }));
  }

  private isPrinted({ name, role }: Pick<SlicerPart, 'name' | 'role'>): boolean {
    if (role === 'solid' || role === 'negative') return true;
    this.leftOut.add(`the slicer's ${role} ${quoted(name)}`);
    return false;
  }

  private isWanted({ id, name, type, role = 'solid' }: ModelObject): boolean {
    if (!/^(support|solidsupport|other)$/.test(type)) return this.isPrinted({ name: name || `object ${id}`, role });
    this.leftOut.add(`${quoted(name || `object ${id}`)}, whose type is "${type}"`);
    return false;
  }
}
