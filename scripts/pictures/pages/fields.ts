import { draw } from '../draw.ts';
import { asSurface, example, extended, outputOf } from '../models.ts';
import { sideBySide, type Pictures } from '../picture.ts';

export const pictures: Pictures = {
  async 'gyroid-infill'() {
    const graph = extended(
      example('gyroid-infill'),
      {
        half: { type: 'primitive', parameters: { shape: 'box', size: [100, 50, 100], centre: [0, -25, 0] } },
        knife: { type: 'voxelize', parameters: { band: 3 } },
        cut: { type: 'sdf-boolean', parameters: { operation: 'difference' } },
      },
      'half.field -> knife.field',
      'drained.volume -> cut.a',
      'knife.volume -> cut.b',
    );
    const whole = await asSurface(await outputOf<'volume'>(graph, 'drained.volume'));
    const cut = await asSurface(await outputOf<'volume'>(graph, 'cut.volume'));
    return sideBySide(
      draw(whole, { azimuth: 25, elevation: -32 }),
      draw({ ...cut, colourAt: ([, y]) => (y < 0.05 ? [0.9, 0.42, 0.12] : undefined) }, { azimuth: 12, elevation: 8 }),
    );
  },

  async 'weathered-rock'() {
    const stages = [];
    for (const node of ['threshold', 'offset', 'smooth']) {
      const rock = await asSurface(await outputOf<'volume'>(example('weathered-rock'), `${node}.volume`));
      stages.push(draw({ ...rock, colourAt: () => [0.56, 0.5, 0.43] }, { width: 280, height: 240 }));
    }
    return sideBySide(...stages);
  },
};
