import type { ReactElement } from 'react';
import { frameAll, toggleBox } from './commands.ts';
import type { Shown, Switch } from './shown.ts';
import { useView } from './view.ts';
import { useOptions, type ShownScene, type ViewOptions } from './view-store.ts';

interface ToggleProps {
  readonly label: string;
  readonly hint: string;
  readonly keys?: string;
  readonly on: boolean;
  /** The options that a click sets, or what else it does. */
  readonly sets: Partial<ViewOptions> | (() => void);
  readonly disabled?: boolean;
}

export function Toggle({ label, hint, keys, on, sets, disabled = false }: ToggleProps): ReactElement {
  return (
    <button
      type="button"
      className="button"
      data-tip={[label, hint, keys].join('\n').trim()}
      aria-pressed={on && !disabled}
      disabled={disabled}
      onClick={() => (typeof sets === 'function' ? sets() : useOptions.setState(sets))}
    >
      {label}
    </button>
  );
}

export function Toolbar({ shown, scene }: { shown: Shown; scene?: ShownScene }): ReactElement {
  const gridBox = useView((view) => view.gridBox);
  const flip = (name: Switch): Pick<ToggleProps, 'on' | 'sets'> => ({
    on: shown[name],
    sets: { [name]: !shown[name] },
  });
  const style = (name: Shown['style']): Pick<ToggleProps, 'on' | 'sets'> => {
    const on = shown.result && shown.style === name;
    return { on, sets: { style: name, result: !on } };
  };

  return (
    <div className="area-header viewport-toolbar" role="toolbar" aria-label="Viewport">
      <div className="viewport-group">
        <Toggle
          label="Source"
          hint="The mesh that this is made from, before repair."
          keys="O"
          disabled={!scene?.has.source}
          {...flip('source')}
        />
        <Toggle
          label="Samples"
          hint="The points that were scattered over the source."
          keys="P"
          disabled={!scene?.has.samples}
          {...flip('samples')}
        />
      </div>
      <div className="viewport-group">
        {scene?.type === 'geometry' ? (
          <Toggle label="Result" hint="The geometry that is viewed." keys="H" {...flip('result')} />
        ) : (
          <>
            <Toggle
              label="Surface"
              hint="The volume as a smooth surface."
              keys="V"
              disabled={scene?.type !== 'volume'}
              {...style('surface')}
            />
            <Toggle
              label="Voxels"
              hint="The volume as its inside voxels."
              keys="V"
              disabled={scene?.type !== 'volume'}
              {...style('voxels')}
            />
          </>
        )}
      </div>
      <div className="viewport-group">
        <Toggle label="Wire" hint="Draw the edges over the faces." keys="W" disabled={!scene} {...flip('wireframe')} />
        <Toggle
          label="Colour"
          hint="The model's own colours, where they were imported."
          keys="K"
          disabled={!scene?.layers.some(({ drawing }) => drawing.paint)}
          {...flip('colour')}
        />
      </div>
      <div className="viewport-group">
        <Toggle
          label="Cutaway"
          hint="Take away the near side of the plane, to look inside."
          keys="C"
          disabled={!scene}
          {...flip('cutaway')}
        />
        <Toggle
          label="Slice"
          hint="Show values on the plane."
          keys="L"
          disabled={!scene?.has.slices.length}
          {...flip('slice')}
        />
      </div>
      <div className="viewport-group">
        <Toggle
          label="Defects"
          hint="Highlight holes, flipped and doubled faces, and pieces."
          keys="D"
          disabled={!scene}
          {...flip('defects')}
        />
        <Toggle
          label="Decisions"
          hint="What the rule Auto capped, thickened and left open. Click a chamber to fill or open it."
          keys="E"
          disabled={!scene?.has.decisions}
          {...flip('decisions')}
        />
      </div>
      <Toggle
        label="Box"
        hint="Crop the grid to a box, and drag its faces."
        keys="B"
        disabled={!gridBox}
        on={gridBox?.box !== undefined}
        sets={toggleBox}
      />
      <Toggle
        label="Spreadsheet"
        hint="The geometry's points, faces and attributes as a table."
        keys="T"
        {...flip('spreadsheet')}
      />
      <button
        type="button"
        className="button viewport-frame"
        aria-label="Frame the scene"
        data-tip={'Frame All\nBring the whole scene into view.\nHome'}
        onClick={frameAll}
      >
        <svg viewBox="0 0 14 14" width="14" height="14" aria-hidden="true">
          <path
            d="M1.5 5V1.5H5M9 1.5h3.5V5M12.5 9v3.5H9M5 12.5H1.5V9"
            fill="none"
            stroke="currentColor"
            strokeWidth="1.3"
          />
          <circle cx="7" cy="7" r="1.8" fill="currentColor" />
        </svg>
      </button>
    </div>
  );
}
