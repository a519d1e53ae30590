import type { ReactNode } from 'react';
import { upstreamOf } from '../../graph/links.ts';
import { titleOf } from '../editing/catalog.ts';
import { cancelJobs } from '../engine/jobs.ts';
import { attributed, largestCost, problemsOf } from '../engine/node-status.ts';
import { worded } from '../engine/remedies.ts';
import { useViewed } from '../engine/viewed.ts';
import { selection } from '../nodes/actions.ts';
import { revealNodes } from '../nodes/canvas.ts';
import { ActionButton, Cost } from '../nodes/remarks.tsx';
import { expandedOf, selectExpanded, useDocument } from '../state/document.ts';
import { evaluateAgain, useEvaluation } from '../state/evaluation.ts';
import { useOverlays } from '../state/overlays.ts';
import { useWorkspace } from '../state/workspace.ts';
import { Icon } from './icon.tsx';

const HINTS = {
  nodes: 'Shift A add · Ctrl Shift Click view · Middle drag pan · F3 search',
  viewport: 'Drag orbit · Shift drag pan · Wheel zoom · Home frame all',
};

export function StatusBar(): ReactNode {
  const { statuses, advice, phase, exporting, progress, device } = useEvaluation();
  const document = useDocument(expandedOf);
  const viewed = useViewed((state) => state.viewed);
  const hint = useOverlays((state) => state.hint);
  const scope = useWorkspace((state) => state.scope);

  const cost = largestCost([...upstreamOf(document, viewed ? [viewed.node] : [])].map((node) => statuses.get(node)));
  const running = [...statuses].findLast(([, status]) => status.progress !== undefined)?.[0];
  const problems = [{ remarks: [...advice.values()] }, ...statuses.values()].flatMap(problemsOf);
  const error = problems.find(({ tone }) => tone === 'error');
  const trouble = error ?? problems.at(0);
  const { text = '', action } = trouble ? worded(trouble) : {};
  const ended = phase === 'cancelled' ? 'Cancelled' : error ? 'Failed' : 'Ready';

  return (
    <div className="status-bar" role="status" aria-busy={phase === 'working'}>
      {phase === 'working' ? (
        <>
          <span className="phase working">{exporting ? 'Exporting' : 'Evaluating'}</span>
          <progress value={progress} aria-label="Progress" />
          <button className="button" onClick={cancelJobs}>
            Cancel
          </button>
          <span className="running">{running === undefined ? '' : titleOf(document, running)}</span>
        </>
      ) : (
        <>
          <span className={`phase ${ended.toLowerCase()} ${trouble ? 'troubled' : ''}`}>{ended}</span>
          {ended !== 'Ready' && (
            <button className="button" onClick={evaluateAgain}>
              {ended === 'Failed' ? 'Try Again' : 'Resume'}
            </button>
          )}
          {action && <ActionButton action={action} />}
        </>
      )}
      {trouble && !hint ? (
        <button
          className={`trouble ${trouble.tone}`}
          onClick={() => {
            selectExpanded(trouble.node);
            revealNodes(selection());
          }}
        >
          <Icon name={trouble.tone} />
          <span>{attributed(titleOf(document, trouble.node), text)}</span>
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
    </div>
  );
}
