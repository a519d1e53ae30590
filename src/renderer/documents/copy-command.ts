import { documentOf, useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { ask, notify } from '../state/overlays.ts';
import { runCommand, settingsBetween } from './command-line.ts';
import { save } from './files.ts';

/** Puts the line on the clipboard that exports this graph without the editor. */
export async function copyAsCommand(): Promise<void> {
  const { path, saved } = useDocument.getState();
  const settings = saved && settingsBetween(saved, documentOf());
  if (path === undefined || !settings) {
    const message = 'The command runs the saved file, so the graph must be saved first.';
    const answer = await ask({ title: 'Copy as Command', message, answers: ['Cancel', 'Save and Copy'] });
    if (answer === 'Save and Copy' && (await save())) await copyAsCommand();
    return;
  }
  const shell = navigator.userAgent.includes('Windows') ? 'powershell' : 'posix';
  const line = runCommand(path, settings, useEvaluation.getState().backend, shell);
  try {
    await navigator.clipboard.writeText(line);
    notify('info', `Copied${shell === 'powershell' ? ' for PowerShell' : ''}: ${line}`);
  } catch {
    const message = 'The clipboard is closed to this page. Copy the line from here.';
    await ask({ title: 'Copy as Command', message, detail: line, answers: ['Close'] });
  }
}
