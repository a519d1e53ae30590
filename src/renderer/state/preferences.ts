import { backendChoices, type BackendChoice } from '../../engine/protocol.ts';
import { constrain } from '../editing/numbers.ts';
import { store, storedJson } from '../host/local-storage.ts';

const KEY = 'windvox.1.preferences';

export const SPLIT_RANGE = { min: 0.15, max: 0.85 };
export const INSPECTOR_RANGE = { min: 230, max: 520 };

/** What the editor remembers of itself, whatever the document. */
export interface Preferences {
  /** The viewport's share of the height. */
  readonly split: number;
  readonly inspectorWidth: number;
  readonly inspector: boolean;
  readonly backend: BackendChoice;
}

function storedFields(): Record<string, unknown> {
  const fields = storedJson(KEY);
  return typeof fields === 'object' ? { ...fields } : {};
}

/** A field that is missing or damaged falls back alone. */
export function readPreferences(): Preferences {
  const { split, inspectorWidth, inspector, backend } = storedFields();
  return {
    split: typeof split === 'number' ? constrain(split, SPLIT_RANGE) : 0.54,
    inspectorWidth: typeof inspectorWidth === 'number' ? constrain(inspectorWidth, INSPECTOR_RANGE) : 280,
    inspector: inspector !== false,
    backend: backendChoices.find((choice) => choice === backend) ?? 'auto',
  };
}

/** Leaves the other fields as they are, since another window or a later release may have set them. */
export function prefer(changes: Partial<Preferences>): void {
  try {
    store(KEY, JSON.stringify({ ...storedFields(), ...changes }));
  } catch {
    // Without storage the choice lasts for this visit.
  }
}
