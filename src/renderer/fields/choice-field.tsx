import type { ReactNode } from 'react';
import { choiceLabel } from '../editing/catalog.ts';
import { Icon } from '../shell/icon.tsx';

interface Props {
  readonly label: string;
  readonly caption?: string;
  readonly choices: readonly string[];
  readonly value: string;
  /** What an automatic choice came to. */
  readonly chosen?: string;
  readonly labelOf?: (choice: string) => string;
  readonly onChange: (choice: string) => void;
}

export function ChoiceField({
  label,
  caption,
  choices,
  value,
  chosen,
  labelOf = choiceLabel,
  onChange,
}: Props): ReactNode {
  return (
    <div className="control choice">
      {caption && <span className="caption">{caption}</span>}
      <span className="value">
        {labelOf(value)}
        {chosen && ` (${labelOf(chosen)})`}
      </span>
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
