import { create } from 'zustand';
import { meaningOf } from '../editing/meaning.ts';
import { viewedOutput } from '../editing/viewed.ts';
import { emptyDocument, useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import type { ViewportProps } from '../viewport/props.ts';
import { renewPhase, runJob } from './jobs.ts';

/** The output to show and what feeds it. It stays the same through edits that cannot change that output. */
export const useViewed = create<ViewportProps>(() => ({
  document: emptyDocument,
  viewed: undefined,
  revision: 0,
  scene: 0,
  run: runJob,
}));

let described = '';

function update(): void {
  const { document, expanded, inside, scene } = useDocument.getState();
  const { revision } = useEvaluation.getState();
  const viewed = viewedOutput(document, inside);
  const meaning = { viewed, document: viewed ? meaningOf(expanded, viewed.node) : emptyDocument };
  const [before, text] = [useViewed.getState(), JSON.stringify(meaning)];
  if (text === described && scene === before.scene && revision === before.revision) return;
  const changed = text !== described;
  described = text;
  renewPhase();
  useViewed.setState({ ...(changed && meaning), scene, revision });
}

/** Keeps `useViewed` up to date, once for all the changes that one action makes. */
export function followViewed(): void {
  useDocument.subscribe((state, previous) => {
    if (state.history !== previous.history || state.inside !== previous.inside) queueMicrotask(update);
  });
  useEvaluation.subscribe((state, previous) => {
    if (state.revision !== previous.revision) queueMicrotask(update);
  });
}
