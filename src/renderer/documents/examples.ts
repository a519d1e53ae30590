import brokenShape from '../../../examples/broken-shape.windvox.json?raw';
import hollowAndCut from '../../../examples/hollow-and-cut.windvox.json?raw';
import pointsInside from '../../../examples/points-inside.windvox.json?raw';
import repairAndRemesh from '../../../examples/repair-and-remesh.windvox.json?raw';
import smoothDistance from '../../../examples/smooth-distance.windvox.json?raw';
import stochasticField from '../../../examples/stochastic-field.windvox.json?raw';
import thinSheet from '../../../examples/thin-sheet.windvox.json?raw';

export interface Example {
  readonly name: string;
  readonly text: string;
}

/** The editor opens on the first. */
export const examples: readonly Example[] = [
  { name: 'Broken Shape', text: brokenShape },
  { name: 'Repair and Remesh', text: repairAndRemesh },
  { name: 'Hollow and Cut', text: hollowAndCut },
  { name: 'Thin Sheet', text: thinSheet },
  { name: 'Points Inside', text: pointsInside },
  { name: 'Stochastic Field', text: stochasticField },
  { name: 'Smooth Distance', text: smoothDistance },
];
