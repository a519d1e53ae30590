import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { parseDecimal } from '../decimal.ts';
import { checkLimit, quoted } from '../refusals.ts';
import type { Affine } from '../scene/affine.ts';
import { keyOf, type Archive } from './archive.ts';
import type { Properties } from './colours.ts';
import { Lattice } from './lattice.ts';
import { Meshes, type MeshSpan } from './meshes.ts';
import { curaRoles, type Role } from './slicer.ts';
import type { Tag } from './tag.ts';

/** A build item or a component. */
export interface Reference {
  /** The key of the file that holds its object. */
  readonly file: string;
  readonly id: string;
  readonly matrix?: Affine;
}

export interface ModelObject {
  readonly file: ModelFile;
  readonly id: string;
  readonly name: string;
  readonly type: string;
  readonly components: Reference[];
  role?: Role;
  mesh?: MeshSpan;
  lattice?: Lattice;
}

/** One `.model` of the archive. */
export interface ModelFile {
  readonly key: string;
  unit: string;
  readonly meshes: Meshes;
  readonly objects: Map<string, ModelObject>;
  readonly items: Reference[];
  /** Only when colour is wanted. */
  readonly properties?: Properties;
}

/** `tally` counts the objects and references of all files. A node of the scene takes one of each. */
export async function readModelFile(
  archive: Archive,
  key: string,
  properties: Properties | undefined,
  tally: { nodes: number },
  task: Task,
): Promise<ModelFile> {
  const meshes = new Meshes();
  const file: ModelFile = { key, unit: 'millimeter', meshes, objects: new Map(), items: [], properties };
  let object: ModelObject | undefined;
  let lattice: Lattice | undefined;

  function referenceOf(tag: Tag): Reference {
    checkLimit(++tally.nodes / 2, 'nodes');
    const path = tag.attribute('path');
    return {
      file: path === undefined ? key : keyOf(path),
      id: tag.attribute('objectid')?.trim() ?? '',
      matrix: transformOf(tag),
    };
  }

  function visit(tag: Tag): void {
    switch (tag.name) {
      case 'vertex':
        return meshes.addVertex(tag);
      case 'triangle':
        meshes.addTriangle(tag);
        return properties?.addTriangle(tag);
      case 'beam':
        return (lattice ??= new Lattice(tag)).addBeam(tag, meshes);
      case 'ball':
        return lattice?.addBall(tag, meshes);
      case 'beamlattice':
        checkLimit(++tally.nodes / 2, 'nodes');
        lattice = new Lattice(tag);
        break;
      case 'mesh':
        return meshes.begin();
      case '/mesh': {
        const mesh = meshes.end();
        if (object && mesh.points > 0)
          Object.assign(object, { mesh, lattice: lattice?.ends.length ? lattice : undefined });
        lattice = undefined;
        break;
      }
      case 'object': {
        checkLimit(++tally.nodes / 2, 'nodes');
        const [id, name, type] = [
          tag.attribute('id')?.trim() ?? '',
          tag.attribute('name') ?? '',
          tag.attribute('type'),
        ];
        file.objects.set(id, (object = { file, id, name, type: type ?? 'model', components: [] }));
        return properties?.beginObject(id, tag);
      }
      case '/object':
        object = undefined;
        break;
      case 'metadata':
        if (object && curaRoles.has(tag.attribute('name')) && /^\s*true/i.test(tag.text()))
          object.role = curaRoles.get(tag.attribute('name'));
        break;
      case 'component':
        object?.components.push(referenceOf(tag));
        break;
      case 'item':
        file.items.push(referenceOf(tag));
        break;
      case 'model':
        file.unit = tag.attribute('unit') ?? file.unit;
        break;
      default:
        properties?.visit(tag);
    }
  }

  if (!(await archive.scan(key, visit, task))) throw new InputError(`the archive lacks the model ${quoted(key)}`);
  return file;
}

function transformOf(tag: Tag): Affine | undefined {
  const text = tag.attribute('transform')?.trim();
  if (!text) return undefined;
  const values = text.split(/\s+/, 13).map((word) => parseDecimal(word) ?? NaN);
  if (values.length !== 12 || !values.every(Number.isFinite)) {
    throw new InputError(`the transform ${quoted(text)} is not 12 finite numbers`);
  }
  return values;
}
