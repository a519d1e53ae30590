import { useRecent } from '../documents/files.ts';
import type { MenuEntry } from '../host/index.ts';
import { useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { attempt } from '../state/overlays.ts';
import { useWorkspace } from '../state/workspace.ts';
import type { Command, MenuName } from './command.ts';
import { fileCommands } from './file-commands.ts';
import { groupCommands } from './group-commands.ts';
import { addCommands, nodeCommands } from './node-commands.ts';
import { editCommands, helpCommands, viewCommands } from './window-commands.ts';

/** Every command, as things stand now. */
export function allCommands(): Command[] {
  return [
    ...fileCommands(),
    ...editCommands(),
    ...viewCommands,
    ...addCommands(),
    ...nodeCommands,
    ...groupCommands,
    ...helpCommands,
  ];
}

/** Calls `listener` whenever the commands may have changed, until the returned function is called. */
export function followCommands(listener: () => void): () => void {
  const stops = [useDocument, useEvaluation, useRecent, useWorkspace].map((store) => store.subscribe(listener));
  return () => stops.forEach((stop) => stop());
}

export function runCommand(id: string): void {
  const command = allCommands().find((other) => other.id === id);
  if (command && command.enabled?.() !== false) attempt(() => command.run());
}

function entryOf(command: Command): MenuEntry {
  const { id, label, keys, startsGroup } = command;
  return { id, label, startsGroup, keys: keys?.[0], enabled: command.enabled?.(), checked: command.checked?.() };
}

export function menuEntries(menu: MenuName): MenuEntry[] {
  const commands = allCommands().filter((command) => command.menu === menu);
  return commands.flatMap((command) => {
    const { submenu, startsGroup } = command;
    if (submenu === undefined) return [entryOf(command)];
    const siblings = commands.filter((other) => other.submenu === submenu);
    return siblings[0] === command
      ? [
          {
            label: submenu,
            startsGroup,
            entries: siblings.map((sibling, index) => ({
              ...entryOf(sibling),
              startsGroup: index > 0 && sibling.startsGroup,
            })),
          },
        ]
      : [];
  });
}
