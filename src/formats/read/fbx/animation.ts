import type { ReadContext } from '../reader.ts';
import { chooseMoment, wantsPose, type Clip } from '../scene/clips.ts';
import { curveAt } from './curve.ts';
import type { Objects } from './objects.ts';
import { childOf, nameOf, propertiesOf, textOf, type FbxRecord, type Property } from './record.ts';

const ANIMATED = /^(Lcl (Translation|Rotation|Scaling)|DeformPercent|Visibility)$/;

interface Stack extends Clip {
  /** Those that animate anything. */
  readonly layers: readonly FbxRecord[];
}

/** Gives the properties of an object at the moment that is asked for, or else as they were saved. */
export async function posedProperties(
  objects: Objects,
  context: ReadContext,
): Promise<(record: FbxRecord) => Property> {
  const { task } = context;
  const ticks = ticksPerSecond(objects.file);
  const stacks = objects.all('AnimationStack').map((record) => stackOf(objects, record, ticks));
  if (wantsPose(context) && stacks.length === 0 && childOf(childOf(childOf(objects.file, 'Takes'), 'Take'), 'Model')) {
    task.warn('The animation of FBX 6 is not read: export the file as FBX 7');
  }
  const moment = await chooseMoment(
    stacks.filter(({ layers }) => layers.length > 0),
    context,
  );
  if (!moment) return (record) => objects.propertiesOf(record);
  const [base, ...others] = moment.clip.layers;
  if (others.length > 0)
    task.warn('Only the first layer of the FBX animation is played: merge the layers before exporting');

  const curves = new Map<FbxRecord, number | undefined>();
  const values = new Map<FbxRecord, (number | undefined)[]>();
  for (const node of new Set(objects.under(base, 'AnimationCurveNode'))) {
    const lanes = ['d|X', 'd|Y', 'd|Z'].map((lane) => propertiesOf(node)(lane)?.[0]);
    for (const { record, property } of objects.linksTo(node)) {
      if (record.name !== 'AnimationCurve') continue;
      if (!curves.has(record)) curves.set(record, await curveAt(record, ticks, moment.seconds));
      const lane = property === 'd|Y' ? 1 : property === 'd|Z' ? 2 : 0;
      lanes[lane] = curves.get(record) ?? lanes[lane];
    }
    values.set(node, lanes);
    await task.pause();
  }

  return (object) => {
    const saved = objects.propertiesOf(object);
    const posed = new Map<string, number[]>();
    for (const { record, property = '' } of objects.linksTo(object)) {
      const lanes = ANIMATED.test(property) ? values.get(record) : undefined;
      const usual = property === 'Lcl Scaling' || property === 'Visibility' ? 1 : 0;
      if (lanes)
        posed.set(
          property,
          lanes.map((value, lane) => value ?? saved(property)?.[lane] ?? usual),
        );
    }
    return (name) => posed.get(name) ?? saved(name);
  };
}

/** FBX 2019.5 brought a coarser clock. Its files say 127 when they keep to the old one. */
function ticksPerSecond(file: FbxRecord): number {
  const definition = textOf(childOf(childOf(file, 'FBXHeaderExtension'), 'OtherFlags'), 'TCDefinition');
  return definition === '' || definition === '127' ? 46_186_158_000 : 141_120_000;
}

function stackOf(objects: Objects, record: FbxRecord, ticks: number): Stack {
  const own = propertiesOf(record);
  const [property, prefix] = own('LocalStop') ? [own, 'Local'] : [objects.settings, 'TimeSpan'];
  const secondsAt = (end: string): number => (property(prefix + end)?.[0] ?? 0) / ticks;
  return {
    name: nameOf(record),
    range: async () => [secondsAt('Start'), secondsAt('Stop')],
    layers: objects.under(record, 'AnimationLayer').filter((layer) => objects.holdsAnything(layer)),
  };
}
