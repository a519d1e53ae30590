import { checkLimit } from '../refusals.ts';
import type { Archive } from './archive.ts';
import type { Tag } from './tag.ts';

export type Role = 'solid' | 'negative' | 'modifier' | 'support blocker' | 'support enforcer' | 'support';

/** One of the pieces that a slicer lists under an object. */
export interface SlicerPart {
  name: string;
  role: Role;
  /** In PrusaSlicer, the first and last of its triangles in the object's one mesh. */
  readonly triangles?: readonly [number, number];
  /** In Bambu Studio and Orca, the object of its component. */
  readonly id?: string;
}

export interface SlicerObject {
  name: string;
  readonly parts: SlicerPart[];
}

const CONFIGS = ['metadata/slic3r_pe_model.config', 'metadata/model_settings.config'];

const roles = new Map<string | undefined, Role>([
  ['NegativeVolume', 'negative'],
  ['ParameterModifier', 'modifier'],
  ['SupportBlocker', 'support blocker'],
  ['SupportEnforcer', 'support enforcer'],
  ['negative_part', 'negative'],
  ['modifier_part', 'modifier'],
  ['support_blocker', 'support blocker'],
  ['support_enforcer', 'support enforcer'],
]);

/** Cura marks an object by a setting in its own metadata. Its cutting mesh only changes settings. */
export const curaRoles = new Map<string | undefined, Role>([
  ['cura:anti_overhang_mesh', 'support blocker'],
  ['cura:cutting_mesh', 'modifier'],
  ['cura:infill_mesh', 'modifier'],
  ['cura:support_mesh', 'support'],
]);

/** What a slicer's project says of the objects of the root model, by their ids. */
export async function readSlicerObjects(archive: Archive): Promise<Map<string, SlicerObject>> {
  const objects = new Map<string, SlicerObject>();
  let object: SlicerObject | undefined;
  let part: SlicerPart | undefined;
  let count = 0;

  function visit(tag: Tag): void {
    if (tag.name === 'object') {
      checkLimit(++count, 'nodes');
      const opened = { name: '', parts: [] };
      objects.set(tag.attribute('id')?.trim() ?? '', opened);
      object = tag.nesting ? opened : undefined;
    } else if (tag.name === '/object') object = part = undefined;
    else if (tag.name === 'volume' || tag.name === 'part') {
      checkLimit(++count, 'nodes');
      const [first, last] = [tag.number('firstid', 0), tag.number('lastid', -1)];
      const place =
        last >= first && last > 0 ? { triangles: [first, last] as const } : { id: tag.attribute('id')?.trim() };
      const opened = { name: '', role: roles.get(tag.attribute('subtype')) ?? 'solid', ...place };
      object?.parts.push(opened);
      part = tag.nesting ? opened : undefined;
    } else if (tag.name === '/volume' || tag.name === '/part') part = undefined;
    else if (tag.name === 'metadata') takeSetting(tag.attribute('key'), tag.attribute('value') ?? '');
  }

  function takeSetting(key: string | undefined, value: string): void {
    const owner = part ?? object;
    if (key === 'name' && owner) owner.name = value;
    else if (part && (key === 'volume_type' || key === 'part_type')) part.role = roles.get(value) ?? 'solid';
    // Before there were types, there was only this.
    else if (part?.role === 'solid' && key === 'modifier' && value === '1') part.role = 'modifier';
  }

  for (const key of CONFIGS) await archive.scan(key, visit);
  return objects;
}
