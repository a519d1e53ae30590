import type { ReactNode } from 'react';

interface Props {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  /** It takes the keyboard as it appears. */
  readonly focused?: boolean;
  readonly onChange: (value: string) => void;
}

/** Takes effect on Enter or on leaving it; Escape takes the typing back. */
export function TextField({ label, value, placeholder, focused, onChange }: Props): ReactNode {
  return (
    <input
      key={value}
      className="control text"
      aria-label={label}
      placeholder={placeholder}
      spellCheck={false}
      autoFocus={focused}
      onFocus={({ target }) => focused && target.select()}
      defaultValue={value}
      onBlur={({ target }) => {
        const typed = target.value;
        // If the change is refused, the field shows what still holds.
        target.value = value;
        if (typed !== value) onChange(typed);
      }}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Escape') currentTarget.value = value;
        if (key === 'Escape' || key === 'Enter') currentTarget.blur();
      }}
    />
  );
}
