import { Vector2, type Vector3 } from 'three';
import { placeNode } from '../../nodes/actions.ts';
import { setValues } from '../../state/document.ts';
import type { Lens } from '../lens.ts';
import type { Grip } from './bodies.ts';
import { follow, lastPointer, useDrag } from './drag.ts';
import { changed, ownAxis, UNPLACED, type Placement } from './placement.ts';
import { directionOf, reckon, type Constraint, type Mode } from './reckon.ts';

export const MODE_LABELS: Readonly<Record<Mode, string>> = { move: 'Move', turn: 'Rotate', scale: 'Scale' };
const MODE_KEYS: Readonly<Record<string, Mode>> = { g: 'move', r: 'turn', s: 'scale' };

/** What a gesture begins from. */
export interface Hold {
  readonly grip: Grip;
  readonly lens: Lens;
  readonly pivot: Vector3;
  readonly canvas: HTMLElement;
}

function pointerOn(canvas: HTMLElement, { clientX, clientY }: { clientX: number; clientY: number }): Vector2 {
  const { left, top } = canvas.getBoundingClientRect();
  return new Vector2(clientX - left, clientY - top);
}

/** The first press holds to the world's axis, the second to the body's own, and the third lets go. */
function nextConstraint(before: Constraint | undefined, axis: number, across: boolean): Constraint | undefined {
  if (before?.axis !== axis || (before.across === true) !== across) return { axis, across };
  return before.own ? undefined : { axis, across, own: true };
}

function nameOf({ axis, across, own }: Constraint): string {
  return `${own ? 'own ' : ''}${across ? 'XYZ'.replace('XYZ'[axis], '') : 'XYZ'[axis]}`;
}

/** Only what differs from a node's defaults is saved. */
function valuesOf(placement: Placement): Record<string, readonly number[] | undefined> {
  return Object.fromEntries(
    (['translation', 'rotation', 'scale'] as const).map((name) => {
      const value = placement[name];
      return [name, value.every((part, axis) => part === UNPLACED[name][axis]) ? undefined : value];
    }),
  );
}

/** Moves, turns or scales, as Blender's G, R and S do. `pressed` is the press on a gizmo's handle, if it began there. */
export function beginPlacing(
  { grip, lens, pivot, canvas }: Hold,
  mode: Mode,
  constraint?: Constraint,
  pressed?: PointerEvent,
): void {
  const gesture = {};
  const axes = [0, 1, 2].map((axis) => ownAxis(grip.placement, grip.outer, axis));
  const centre = lens.project(pivot);
  const seen = pressed ?? (lastPointer.x >= 0 ? { clientX: lastPointer.x, clientY: lastPointer.y } : undefined);
  // From a menu, it goes as if the pointer had been to the right of the body.
  const from = seen ? pointerOn(canvas, seen) : centre.clone().add(new Vector2(100, 0));
  const to = from.clone();
  let node = grip.placed ? grip.node : undefined;
  let [swept, snap, digits, negative] = [0, false, '', false];

  function update(): void {
    const typed = digits === '' ? undefined : (negative ? -1 : 1) * Number(`0${digits}`);
    const { change, grain, amount } = reckon({ mode, constraint, lens, pivot, axes, from, to, swept, snap, typed });
    const label = MODE_LABELS[mode];
    const placement = changed(grip.placement, change, grip.outer, pivot, grain);
    const values = valuesOf(placement);
    if (Object.values(values).some((value) => value !== undefined)) node ??= placeNode(grip.node, gesture);
    if (node !== undefined) setValues(label, node, values, gesture);

    const held = constraint;
    const along = held
      ? [0, 1, 2].filter((axis) => (axis === held.axis) !== (held.across === true && mode !== 'turn'))
      : [];
    const keyed = digits !== '' || negative ? `[${negative ? '−' : ''}${digits}|]` : '';
    useDrag.setState({
      drag: {
        text: [label, held && nameOf(mode === 'turn' ? { ...held, across: false } : held), keyed || amount]
          .filter(Boolean)
          .join('  '),
        hint: 'X Y Z axis · type a number · Ctrl snaps · Shift is fine · Esc cancels',
        guides: along.map((axis) => ({ axis, point: pivot, direction: directionOf({ ...held, axis }, axes) })),
        body: true,
      },
    });
  }

  follow(gesture, pressed, {
    move(travel, event) {
      const before = to.clone().sub(centre);
      const after = to.add(travel).clone().sub(centre);
      // The screen's y points down.
      swept -= Math.atan2(before.cross(after), before.dot(after));
      snap = event.ctrlKey || event.metaKey;
      update();
    },
    key(event) {
      const key = event.key.toLowerCase();
      snap = event.ctrlKey || event.metaKey;
      if (/^[xyz]$/.test(key)) constraint = nextConstraint(constraint, 'xyz'.indexOf(key), event.shiftKey);
      else if (Object.hasOwn(MODE_KEYS, key)) [mode, digits, negative] = [MODE_KEYS[key], '', false];
      else if (/^\d$/.test(key) && digits.length < 15) digits += key;
      else if ((key === '.' || key === ',') && !digits.includes('.')) digits += '.';
      else if (key === '-') negative = !negative;
      else if (key === 'backspace') [digits, negative] = [digits.slice(0, -1), negative && digits !== ''];
      update();
    },
  });
  update();
}
