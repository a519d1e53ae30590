import { attribute, valuesOf, withAttributes } from '../attributes.ts';
import type { Geometry } from '../geometry.ts';

/** What the points of a cloud are: on the skin of bodies, on sheets, or all through a body. `auto` looks at them. */
export const pointRoles = ['auto', 'skin', 'sheet', 'particles'] as const;
export type PointRole = (typeof pointRoles)[number];

/** What the user has said of a cloud. It travels in hidden attributes, so that it outlasts other nodes. */
export interface Hints {
  readonly role: PointRole;
  readonly keepStrays: boolean;
}

export function withHints(cloud: Geometry, { role, keepStrays }: Hints): Geometry {
  const all = (name: string, value: number): ReturnType<typeof attribute>[] =>
    value ? [attribute('point', name, new Float32Array(cloud.positions.length / 3).fill(value))] : [];
  const added = [...all('.role', pointRoles.indexOf(role)), ...all('.kept', Number(keepStrays))];
  return added.length > 0 ? withAttributes(cloud, ...added) : cloud;
}

export function hintsOf(cloud: Geometry): Hints {
  return {
    role: pointRoles[valuesOf(cloud, 'point', '.role')?.[0] ?? 0] ?? 'auto',
    keepStrays: valuesOf(cloud, 'point', '.kept')?.[0] === 1,
  };
}
