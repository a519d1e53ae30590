import type { ReactNode } from 'react';
import { Icon } from '../shell/icon.tsx';

interface Props {
  readonly label: string;
  readonly caption?: string;
  readonly choices: readonly string[];
  readonly value: string;
  readonly labelOf?: (choice: string) => string;
  readonly onChange: (choice: string) => void;
}

/** `even-odd` is shown as "Even Odd", and `sdf` as "SDF". */
function titleCase(choice: string): string {
  return choice
    .split('-')
    .map((word) => (/^[su]df$/.test(word) ? word.toUpperCase() : word.charAt(0).toUpperCase() + word.slice(1)))
    .join(' ');
}

export function ChoiceField({ label, caption, choices, value, labelOf = titleCase, onChange }: Props): ReactNode {
  return (
    <div className="control choice">
      {caption && <span className="caption">{caption}</span>}
      <span className="value">{labelOf(value)}</span>
      <Icon name="down" />
      <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
        {!choices.includes(value) && <option hidden value={value} />}
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {labelOf(choice)}
          </option>
        ))}
      </select>
    </div>
  );
}
