import { checkNesting } from '../scene/flatten.ts';
import type { Objects } from './objects.ts';
import { childOf, textOf, type FbxRecord, type Property } from './record.ts';

/** Gives whether a model is hidden, by its own Visibility or by one that it inherits. */
export function hiddenTest(
  objects: Objects,
  parents: ReadonlyMap<FbxRecord, FbxRecord>,
  propertiesOf: (record: FbxRecord) => Property,
): (model: FbxRecord) => boolean {
  // Blender marks every object as inheriting, though there a hidden armature leaves its meshes in sight.
  const mayInherit = !textOf(childOf(objects.file, 'FBXHeaderExtension'), 'Creator').startsWith('Blender');
  const known = new Map<FbxRecord, boolean>();

  function isHidden(model: FbxRecord | undefined, depth: number): boolean {
    if (!model) return false;
    checkNesting(depth);
    let hidden = known.get(model);
    if (hidden === undefined) {
      const property = propertiesOf(model);
      const inherits = mayInherit && property('Visibility Inheritance')?.[0] !== 0;
      hidden = property('Visibility')?.[0] === 0 || (inherits && isHidden(parents.get(model), depth + 1));
      known.set(model, hidden);
    }
    return hidden;
  }
  return (model) => isHidden(model, 0);
}
