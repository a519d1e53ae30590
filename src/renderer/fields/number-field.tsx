import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { abandon } from '../editing/history.ts';
import { constrain, dragged, formatNumber, parseNumber, stepOf, type Range } from '../editing/numbers.ts';
import { LENGTH_UNITS, namesRealLength, unitsFor, type Scales } from '../editing/units.ts';
import { Icon } from '../shell/icon.tsx';
import { changeHistory } from '../state/document.ts';
import { lengthUnit, setLengthUnit, statedUnit } from '../state/length-unit.ts';
import { notify } from '../state/overlays.ts';

interface Props {
  readonly label: string;
  /** What is drawn in the field, if not the label. */
  readonly caption?: string;
  readonly value: number;
  /** What Backspace resets it to. */
  readonly standard: number;
  readonly range: Range;
  readonly unit?: string;
  readonly zero?: string;
  /** What an automatic zero came to. */
  readonly chosen?: string;
  /** Asked for when a length is typed. */
  readonly sizes?: () => Omit<Scales, 'unit'>;
  readonly onChange: (value: number, gesture?: object) => void;
}

interface Drag {
  readonly start: number;
  /** As it was at the start, since the drag may change the model that it is judged by. */
  readonly range: Range;
  x: number;
  /** In tenths, so that the sum stays exact. */
  travel: number;
  moved: boolean;
}

const SHORT_UNITS: Readonly<Record<string, string>> = { degrees: '°', voxels: ' vx', units: '', '1/units': '' };

/** Few files say what their unit is. */
function tellOfGuess(): void {
  const unit = lengthUnit();
  const name = LENGTH_UNITS[unit].name.toLowerCase();
  notify('info', `One unit of the model was taken to be one ${name}. Edit › One Unit Is a sets another.`, [
    { label: 'That Is Right', run: () => setLengthUnit(unit) },
  ]);
}

/** Drag sideways to change it, with Shift finely and with Ctrl in round steps; click or press Enter to type a number or a sum. */
export function NumberField({
  label,
  caption = label,
  value,
  standard,
  range,
  unit,
  zero,
  chosen,
  sizes,
  onChange,
}: Props): ReactNode {
  const [typed, setTyped] = useState<string>();
  const field = useRef<HTMLDivElement>(null);
  const drag = useRef<Drag>(undefined);
  const exact = value === 0 && zero ? zero : String(value);
  const suffix = unit === undefined ? '' : (SHORT_UNITS[unit] ?? ` ${unit}`);
  const shown = value === 0 && zero ? (chosen ? `auto ${chosen}` : zero) : formatNumber(value) + suffix;
  const { min = -Infinity, max = Infinity } = range;

  function commit(text: string): void {
    setTyped(undefined);
    if (text === exact || text.trim() === '') return;
    const number = zero?.startsWith(text.trim().toLowerCase())
      ? 0
      : parseNumber(text, unitsFor(unit, { ...sizes?.(), unit: lengthUnit() }));
    if (number === undefined) return notify('warning', `${label}: “${text}” is not a number.`);
    if (namesRealLength(text) && statedUnit() === undefined) tellOfGuess();
    if (number < min) notify('warning', `${label} is at least ${formatNumber(min)}.`);
    if (number > max) notify('warning', `${label} is at most ${formatNumber(max)}.`);
    onChange(constrain(number, range));
  }

  function step(direction: number): void {
    const pixels = range.angle || (range.integer && Math.abs(value) < 1000) ? 1 / stepOf(value, range) : 10;
    onChange(dragged(value, direction * pixels, range));
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0 || typed !== undefined) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { start: value, range, x: event.clientX, travel: 0, moved: false };
  }

  function move({ clientX, shiftKey, ctrlKey, metaKey }: PointerEvent): void {
    const { current } = drag;
    if (!current || (!current.moved && Math.abs(clientX - current.x) < 3)) return;
    current.travel += (Math.round(clientX) - Math.round(current.x)) * (shiftKey ? 1 : 10);
    current.x = clientX;
    current.moved = true;
    onChange(dragged(current.start, current.travel / 10, current.range, ctrlKey || metaKey), current);
  }

  function release(): void {
    if (drag.current?.moved === false) setTyped(exact);
    drag.current = undefined;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    const { current } = drag;
    if (event.ctrlKey || event.metaKey || event.altKey || event.target !== field.current) return;
    if (/^[\d.(-]$/.test(key) && !current) {
      // The character goes on into the input, in place of the old value.
      flushSync(() => setTyped(exact));
      return event.stopPropagation();
    }
    if (key === 'Escape' && current) {
      changeHistory((history) => abandon(history, current));
      drag.current = undefined;
    } else if (key === 'ArrowUp' || key === 'ArrowRight') step(1);
    else if (key === 'ArrowDown' || key === 'ArrowLeft') step(-1);
    else if (key === 'Enter') setTyped(exact);
    else if (key === 'Backspace') onChange(standard);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const arrow = (side: 'left' | 'right'): ReactNode => (
    <span
      className={`number-step ${side}`}
      onPointerDown={(event) => event.stopPropagation()}
      onClick={() => step(side === 'left' ? -1 : 1)}
    >
      <Icon name={side} />
    </span>
  );
  const share = !range.integer && max - min <= 100 ? (value - min) / (max - min) : 0;

  // While it holds an input, that is the control.
  const spinning = {
    role: 'spinbutton',
    'aria-label': label,
    'aria-valuenow': value,
    'aria-valuemin': range.min,
    'aria-valuemax': range.max,
    'aria-valuetext': shown,
  };

  return (
    <div
      ref={field}
      className="control number"
      tabIndex={typed === undefined ? 0 : -1}
      {...(typed === undefined && spinning)}
      style={{ backgroundSize: `${100 * share}% 100%` }}
      onPointerDown={press}
      onPointerMove={move}
      onPointerUp={release}
      onLostPointerCapture={() => (drag.current = undefined)}
      onKeyDown={onKeyDown}
      onReset={(event) => {
        event.stopPropagation();
        onChange(standard);
      }}
    >
      {typed === undefined ? (
        <>
          {arrow('left')}
          <span className="caption">{caption}</span>
          <span className="value">{shown}</span>
          {arrow('right')}
        </>
      ) : (
        <input
          autoFocus
          aria-label={label}
          spellCheck={false}
          defaultValue={typed}
          onFocus={({ target }) => target.select()}
          onBlur={({ target }) => commit(target.value)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Escape') currentTarget.value = exact;
            if (key === 'Escape' || key === 'Enter') field.current?.focus();
          }}
        />
      )}
    </div>
  );
}
