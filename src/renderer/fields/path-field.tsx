import type { ReactNode } from 'react';
import { extensionOf } from '../../formats/read/formats.ts';
import type { PathParameter } from '../../graph/declaration.ts';
import { folderOf } from '../../graph/files.ts';
import { nameOf, stemOf } from '../editing/paths.ts';
import { Icon } from '../shell/icon.tsx';
import { ChoiceField } from './choice-field.tsx';
import { TextField } from './text-field.tsx';

interface Props {
  readonly parameter: PathParameter;
  readonly value: string;
  /** Shows the file's name alone. */
  readonly compact: boolean;
  readonly onChange: (path: string) => void;
  readonly onBrowse: () => void;
}

export function PathField({ parameter, value, compact, onChange, onBrowse }: Props): ReactNode {
  const { label, access, extensions } = parameter;
  if (compact && access === 'read') {
    return (
      <button
        className="control file"
        aria-label={value ? `Choose ${label}: ${nameOf(value)}` : undefined}
        onClick={onBrowse}
      >
        <span className={value ? 'value' : 'caption'}>{nameOf(value) || `Choose ${label}…`}</span>
        <Icon name="folder" />
      </button>
    );
  }
  const hidden = compact ? folderOf(value) : '';
  return (
    <div className="stack">
      <div className="path">
        <TextField
          label={label}
          placeholder="File name"
          value={value.slice(hidden.length)}
          onChange={(typed) => onChange(typed === '' || folderOf(typed) ? typed : hidden + typed)}
        />
        <button className="button" aria-label={`Choose ${label}`} onClick={onBrowse}>
          <Icon name="folder" />
        </button>
      </div>
      {access === 'write' && (
        <ChoiceField
          label="Format"
          caption="Format"
          choices={extensions}
          value={value ? extensionOf(value) : extensions[0]}
          labelOf={(extension) => extension.toUpperCase()}
          onChange={(extension) => onChange(`${folderOf(value)}${stemOf(value) || 'untitled'}.${extension}`)}
        />
      )}
    </div>
  );
}
