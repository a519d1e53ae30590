import type { ReactNode } from 'react';

interface Props {
  readonly label: string;
  readonly orientation: 'horizontal' | 'vertical';
  readonly value: number;
  readonly range: { readonly min: number; readonly max: number };
  /** Gets the place asked for, as a window coordinate across the splitter, and the box that is split. */
  readonly onMove: (position: number, parent: DOMRect) => void;
}

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowUp: -24, ArrowLeft: -24, ArrowDown: 24, ArrowRight: 24 };

export function Splitter({ label, orientation, value, range, onMove }: Props): ReactNode {
  const axis = orientation === 'horizontal' ? 'y' : 'x';
  const move = ({ parentElement }: HTMLElement, position: number): void =>
    onMove(position, parentElement?.getBoundingClientRect() ?? new DOMRect());
  return (
    <div
      className={`splitter ${orientation}`}
      role="separator"
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={Math.round((100 * (value - range.min)) / (range.max - range.min))}
      tabIndex={0}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, nativeEvent }) => {
        if (currentTarget.hasPointerCapture(pointerId)) move(currentTarget, nativeEvent[axis]);
      }}
      onKeyDown={({ currentTarget, key }) => {
        if (key in KEY_STEPS) move(currentTarget, currentTarget.getBoundingClientRect()[axis] + KEY_STEPS[key]);
      }}
    />
  );
}
