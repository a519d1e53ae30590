import type { ReactNode } from 'react';
import type { Command } from '../commands/command.ts';
import { describeKeys } from '../commands/keys.ts';
import { allCommands } from '../commands/table.ts';
import { closePopup } from '../state/overlays.ts';
import { Dialog } from './dialog.tsx';
import { Facts } from './facts.tsx';

const POINTER = [
  ['Pan', 'Middle or Space drag'],
  ['Zoom', 'Wheel'],
  ['Box select', 'Drag in space'],
  ['Select more', 'Shift Click'],
  ['View a node', 'Ctrl Shift Click'],
  ['Cut links', 'Ctrl Right drag'],
  ['Reroute links', 'Shift Right drag'],
  ['Fine values', 'Shift drag'],
  ['Round values', 'Ctrl drag'],
  ['Reset a value', 'Backspace over it'],
];

function sectionOf({ menu, submenu, scope }: Command): string {
  if (scope === 'viewport') return submenu ? `Viewport: ${submenu}` : 'Viewport';
  return menu === 'Add' ? 'Node' : (submenu ?? menu);
}

export function KeySheet(): ReactNode {
  const sections = new Map<string, string[][]>();
  for (const command of allCommands()) {
    if (!command.keys) continue;
    const label = command.menu === 'Add' ? 'Add' : command.label.replace(/^(Undo|Redo) .*/, '$1');
    sections.set(sectionOf(command), [
      ...(sections.get(sectionOf(command)) ?? []),
      [label, describeKeys(command.keys[0])],
    ]);
  }
  const ofViewport = (title: string): number => Number(title.startsWith('Viewport'));
  return (
    <Dialog title="Keys" className="key-sheet" onDismiss={closePopup}>
      <p>The keys of the node editor and of the viewport go to the area under the pointer.</p>
      <div className="key-columns">
        {[...sections.set('Pointer', POINTER)]
          .toSorted(([a], [b]) => ofViewport(a) - ofViewport(b))
          .map(([title, rows]) => (
            <section key={title}>
              <h3>{title}</h3>
              <Facts rows={rows.map(([label, value]) => ({ label, value }))} />
            </section>
          ))}
      </div>
      <footer>
        <button className="button primary" onClick={closePopup}>
          Close
        </button>
      </footer>
    </Dialog>
  );
}
