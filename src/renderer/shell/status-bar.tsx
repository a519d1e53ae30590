import type { ReactNode } from 'react';
import { upstreamOf } from '../../graph/links.ts';
import { declarationAt } from '../editing/catalog.ts';
import { viewedSocket } from '../editing/viewed.ts';
import { cancelJobs } from '../engine/jobs.ts';
import { attributed } from '../engine/wording.ts';
import { frameNodes } from '../nodes/canvas.ts';
import { Cost } from '../nodes/remarks.tsx';
import { Remedy } from '../nodes/remedy.tsx';
import { graphOf, select, useDocument } from '../state/document.ts';
import { evaluateAgain, useEvaluation } from '../state/evaluation.ts';
import { useOverlays } from '../state/overlays.ts';
import { useWorkspace } from '../state/workspace.ts';
import { Icon } from './icon.tsx';

const HINTS = {
  nodes: 'Shift A add · Ctrl Shift Click view · Middle drag pan · F3 search',
  viewport: 'Drag orbit · Shift drag pan · Wheel zoom · Home frame all',
};

export function StatusBar(): ReactNode {
  const { statuses, phase, exporting, progress, device } = useEvaluation();
  const document = useDocument(graphOf);
  const hint = useOverlays((state) => state.hint);
  const scope = useWorkspace((state) => state.scope);
  const labelOf = (node: string): string => declarationAt(document, node)?.label ?? node;

  const viewed = viewedSocket(document);
  const cost = [...upstreamOf(document, viewed ? [viewed.node] : [])]
    .flatMap((node) => statuses.get(node)?.cost ?? [])
    .toSorted((a, b) => b.bytes - a.bytes)
    .at(0);
  const running = [...statuses].findLast(([, status]) => status.progress !== undefined)?.[0];
  const [troubled, trouble] =
    [...statuses].find(([, { error }]) => error) ?? [...statuses].find(([, { warnings }]) => warnings.length > 0) ?? [];
  const tone = trouble?.error ? 'error' : 'warning';

  return (
    <footer className="status-bar" role="status" aria-busy={phase === 'working'}>
      {phase === 'working' ? (
        <>
          <span className="phase working">{exporting ? 'Exporting' : 'Evaluating'}</span>
          <progress value={progress} aria-label="Progress" />
          <button className="button" onClick={cancelJobs}>
            Cancel
          </button>
          <span className="running">{running === undefined ? '' : labelOf(running)}</span>
        </>
      ) : (
        <>
          <span className={`phase ${trouble?.error ? 'failed' : phase}`}>
            {phase === 'ready' ? 'Ready' : 'Cancelled'}
          </span>
          {(phase === 'cancelled' || trouble?.error) && (
            <button className="button" onClick={evaluateAgain}>
              {trouble?.error ? 'Try Again' : 'Resume'}
            </button>
          )}
        </>
      )}
      {troubled !== undefined && trouble && phase !== 'working' && (
        <Remedy node={troubled} warnings={trouble.warnings} />
      )}
      {troubled !== undefined && trouble && !hint ? (
        <button
          className={`trouble ${tone}`}
          onClick={() => {
            select([troubled]);
            frameNodes();
          }}
        >
          <Icon name={tone} />
          <span>{attributed(labelOf(troubled), trouble.error ?? trouble.warnings[0])}</span>
        </button>
      ) : (
        <span className={`hint ${hint ? 'urgent' : ''}`} aria-hidden={!hint}>
          {hint ?? HINTS[scope]}
        </span>
      )}
      {cost && <Cost {...cost} />}
      {device && (
        <span className="device" data-tip={`Device\n${device.device}\nChoose another under Edit › Device`}>
          {device.backend === 'gpu' ? 'WebGPU' : 'CPU'} · {device.device}
        </span>
      )}
    </footer>
  );
}
