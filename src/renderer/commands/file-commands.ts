import { copyAsCommand } from '../documents/copy-command.ts';
import { chooseMesh, COMBINATIONS } from '../documents/drop.ts';
import { examples } from '../documents/examples.ts';
import { exportFiles } from '../documents/export.ts';
import {
  chooseDocument,
  importGroups,
  loadExample,
  mayLeave,
  newDocument,
  openDocument,
  save,
  saveAs,
  useRecent,
} from '../documents/files.ts';
import { nameOf } from '../editing/paths.ts';
import { viewedSolid, type Combination } from '../editing/sources.ts';
import { graphOf } from '../state/document.ts';
import { host } from '../state/host.ts';
import { inMenu, type Command } from './command.ts';

export function fileCommands(): Command[] {
  const { paths } = useRecent.getState();
  const isAmbiguous = (path: string): boolean => paths.filter((other) => nameOf(other) === nameOf(path)).length > 1;
  const recent = paths.map((path) => ({
    id: `recent ${path}`,
    label: isAmbiguous(path) ? path : nameOf(path),
    run: () => openDocument(path),
  }));
  const none = { id: 'no-recent', label: 'No Recent Files', run: () => {}, enabled: () => false };
  return inMenu('File', [
    // A browser keeps Ctrl N for itself.
    {
      id: 'new',
      label: 'New',
      keys: host.kind === 'desktop' ? ['Mod+N', 'Alt+N'] : ['Alt+N', 'Mod+N'],
      run: newDocument,
    },
    { id: 'open', label: 'Open…', keys: ['Mod+O'], run: chooseDocument },
    ...(recent.length > 0 ? recent : [none]).map((command) => ({ ...command, submenu: 'Open Recent' })),
    ...examples.map((example) => ({
      id: `example ${example.name}`,
      label: example.name,
      submenu: 'Examples',
      run: async () => (await mayLeave()) && loadExample(example),
    })),
    { id: 'save', label: 'Save', keys: ['Mod+S'], startsGroup: true, run: save },
    { id: 'save-as', label: 'Save As…', keys: ['Mod+Shift+S'], run: saveAs },
    { id: 'import', label: 'Import Mesh or Scan…', keys: ['Mod+I'], startsGroup: true, run: () => chooseMesh() },
    ...Object.entries(COMBINATIONS).map(([operation, label]) => ({
      id: `import ${operation}`,
      label: `${label}…`,
      submenu: 'Import and Combine',
      enabled: () => viewedSolid(graphOf()) !== undefined,
      run: () => chooseMesh(operation as Combination),
    })),
    { id: 'import-groups', label: 'Import Node Groups…', run: importGroups },
    { id: 'export', label: 'Export', keys: ['Mod+E'], run: () => exportFiles() },
    { id: 'copy-command', label: 'Copy as Command', keys: ['Mod+Shift+E'], run: copyAsCommand },
  ]);
}
