import { Fragment, useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Point } from '../editing/nodes.ts';
import { attempt, closePopup } from '../state/overlays.ts';
import { Backdrop, Floating } from './floating.tsx';
import { Icon } from './icon.tsx';

export interface Finding {
  readonly id: string;
  readonly label: string;
  readonly group?: string;
  readonly aside?: string;
  readonly description?: string;
  /** The class that colours a mark before the label. */
  readonly swatch?: string;
  choose(byPointer: boolean): unknown;
}

interface Props {
  readonly label: string;
  readonly placeholder: string;
  readonly at: Point;
  readonly wide?: boolean;
  readonly find: (query: string) => readonly Finding[];
}

export function SearchMenu({ label, placeholder, at, wide, find }: Props): ReactNode {
  const [query, setQuery] = useState('');
  const [index, setIndex] = useState(0);
  const list = useRef<HTMLDivElement>(null);
  const findings = find(query);
  const active = findings.at(index);
  useEffect(() => {
    list.current?.querySelector('.active')?.scrollIntoView({ block: 'nearest' });
  }, [active?.id]);

  function choose(finding: Finding, byPointer: boolean): void {
    closePopup();
    attempt(() => finding.choose(byPointer));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const count = Math.max(findings.length, 1);
    if (event.key === 'ArrowDown' || event.key === 'Tab') setIndex((index + 1) % count);
    else if (event.key === 'ArrowUp') setIndex((index + count - 1) % count);
    else if (event.key === 'Enter' && active) choose(active, false);
    else if (event.key === 'Escape') closePopup();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <>
      <Backdrop onClose={closePopup} />
      <Floating at={at} className={`search-menu ${wide ? 'wide' : ''}`} role="dialog" aria-label={label}>
        <label className="search-box">
          <Icon name="search" />
          <input
            autoFocus
            role="combobox"
            aria-expanded
            aria-controls="findings"
            aria-activedescendant={active && `finding-${index}`}
            aria-label={placeholder}
            placeholder={placeholder}
            spellCheck={false}
            value={query}
            onKeyDown={onKeyDown}
            onChange={({ target }) => {
              setQuery(target.value);
              setIndex(0);
            }}
          />
        </label>
        <div ref={list} id="findings" role="listbox" aria-label={label} onMouseDown={(event) => event.preventDefault()}>
          {findings.map((finding, row) => (
            <Fragment key={finding.id}>
              {finding.group !== findings[row - 1]?.group && <h3 aria-hidden>{finding.group}</h3>}
              <div
                id={`finding-${row}`}
                role="option"
                aria-selected={finding === active}
                className={`menu-item ${finding === active ? 'active' : ''}`}
                onPointerMove={() => setIndex(row)}
                onClick={() => choose(finding, true)}
              >
                {finding.swatch && <span className={`swatch ${finding.swatch}`} />}
                <span className="menu-label">{finding.label}</span>
                <span className="menu-keys">{finding.aside}</span>
              </div>
            </Fragment>
          ))}
          {findings.length === 0 && (
            <p className="nothing" role="option" aria-selected={false} aria-disabled>
              Nothing matches.
            </p>
          )}
        </div>
        {!wide && <p className="description">{active?.description}</p>}
      </Floating>
    </>
  );
}
