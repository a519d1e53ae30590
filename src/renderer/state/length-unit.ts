import { own } from '../../graph/own.ts';
import { guessedUnit, LENGTH_UNITS } from '../editing/units.ts';
import { documentOf, editDocument, expandedOf } from './document.ts';

/** What the user has said that one unit is. */
export function statedUnit(): string | undefined {
  const unit = documentOf().layout?.unit;
  return unit !== undefined && own(LENGTH_UNITS, unit) ? unit : undefined;
}

export function lengthUnit(): string {
  return statedUnit() ?? guessedUnit(expandedOf());
}

export function setLengthUnit(unit: string): void {
  editDocument('Set Unit', (document) => ({ ...document, layout: { nodes: {}, ...document.layout, unit } }));
}
