import type { ReactNode } from 'react';
import type { Scope } from '../commands/command.ts';
import { runCommand } from '../commands/table.ts';
import { constrain } from '../editing/numbers.ts';
import { useViewed } from '../engine/viewed.ts';
import { Inspector } from '../inspector/inspector.tsx';
import { Breadcrumbs } from '../nodes/breadcrumbs.tsx';
import { NodeEditor } from '../nodes/node-editor.tsx';
import { isUnsaved, useDocument } from '../state/document.ts';
import { useEvaluation } from '../state/evaluation.ts';
import { INSPECTOR_RANGE, SPLIT_RANGE } from '../state/preferences.ts';
import { setPanels, useWorkspace } from '../state/workspace.ts';
import { Viewport } from '../viewport/viewport.tsx';
import { Boundary } from './boundary.tsx';
import { QuestionDialog } from './dialog.tsx';
import { DropTargets, DropZone } from './drop-zone.tsx';
import { Icon, Logo } from './icon.tsx';
import { MenuBar } from './menu-bar.tsx';
import { Notices, Popups } from './popups.tsx';
import { Splitter } from './splitter.tsx';
import { StatusBar } from './status-bar.tsx';
import { Tooltip } from './tooltip.tsx';

function TitleBar(): ReactNode {
  const name = useDocument((state) => state.name);
  const path = useDocument((state) => state.path);
  const unsaved = useDocument(isUnsaved);
  const exporting = useEvaluation((state) => state.exporting);
  return (
    <header className="title-bar">
      <Logo />
      <MenuBar label="Main menu" menus={['File', 'Edit', 'View', 'Help']} />
      <h1 data-tip={path && `${name}\n${path}`}>
        <span>{name}</span>
        {unsaved && <span className="unsaved" role="img" aria-label="Unsaved changes" />}
      </h1>
      <button
        className="button"
        data-tip={'Import\nTurns a mesh or a scan into a solid. You can also drop it on the window.\nCtrl I'}
        onClick={() => runCommand('import')}
      >
        <Icon name="folder" />
        Import
      </button>
      <button
        className="button primary"
        disabled={exporting}
        data-tip={'Export\nWrites the files of all Export nodes.\nCtrl E'}
        onClick={() => runCommand('export')}
      >
        <Icon name="export" />
        Export
      </button>
    </header>
  );
}

function ViewedResult(): ReactNode {
  const viewed = useViewed();
  return (
    viewed.scene > 0 && (
      <>
        <Viewport {...viewed} />
        <DropTargets />
      </>
    )
  );
}

function Area({
  scope,
  name,
  share,
  children,
}: {
  scope: Scope;
  name: string;
  share: number;
  children: ReactNode;
}): ReactNode {
  const hidden = useWorkspace(({ maximized }) => maximized !== undefined && maximized !== scope);
  const enter = (): void => {
    if (useWorkspace.getState().scope !== scope) useWorkspace.setState({ scope });
  };
  return (
    <section
      className={`area ${hidden ? 'put-away' : ''}`}
      aria-label={name}
      inert={hidden}
      style={{ flexGrow: hidden ? 0 : 100 * share }}
      onPointerMove={enter}
      onFocus={enter}
    >
      <Boundary name={name.toLowerCase()}>{children}</Boundary>
    </section>
  );
}

/** Made once, so that moving a splitter draws none of it again. */
const nodeEditor = (
  <>
    <div className="area-header">
      <Icon name="nodes" />
      <MenuBar label="Node editor menu" menus={['Select', 'Add', 'Node']} />
      <Breadcrumbs />
      <button
        className="button flat"
        aria-label="Frame all nodes"
        data-tip={'Frame All Nodes\n\nHome'}
        onClick={() => runCommand('frame-nodes')}
      >
        <Icon name="frame" />
      </button>
    </div>
    <NodeEditor />
  </>
);

export function App(): ReactNode {
  const { split, inspector, inspectorWidth, maximized } = useWorkspace();
  return (
    <>
      <TitleBar />
      <main className="workspace">
        <div className="areas">
          <Area scope="viewport" name="Viewport" share={split}>
            <ViewedResult />
          </Area>
          {!maximized && (
            <Splitter
              label="Height of the viewport"
              orientation="horizontal"
              value={split}
              range={SPLIT_RANGE}
              onMove={(y, { top, height }) => setPanels({ split: constrain((y - top) / height, SPLIT_RANGE) })}
            />
          )}
          <Area scope="nodes" name="Node editor" share={1 - split}>
            {nodeEditor}
          </Area>
        </div>
        {inspector && (
          <>
            <Splitter
              label="Width of the inspector"
              value={inspectorWidth}
              range={INSPECTOR_RANGE}
              orientation="vertical"
              onMove={(x, { right }) => setPanels({ inspectorWidth: constrain(right - x, INSPECTOR_RANGE) })}
            />
            <aside className="area inspector" aria-label="Inspector" style={{ width: inspectorWidth }}>
              <Boundary name="inspector">
                <Inspector />
              </Boundary>
            </aside>
          </>
        )}
      </main>
      <StatusBar />
      <Notices />
      <Popups />
      <QuestionDialog />
      <DropZone />
      <Tooltip />
    </>
  );
}
