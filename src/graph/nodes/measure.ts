import { defineNode, numberSocket, vectorSocket, volume } from '../define-node.ts';

export const measureNode = defineNode({
  id: 'measure',
  label: 'Measure',
  category: 'Volume',
  description: "Gives a solid's volume, area, centre of mass and thinnest wall, and passes the solid on.",
  keywords: 'thickness weight statistics',
  inputs: { volume: volume() },
  outputs: {
    volume: volume({ description: 'The input, as it is.' }),
    enclosed: numberSocket({ label: 'Enclosed Volume' }),
    area: numberSocket(),
    centre: vectorSocket({ label: 'Centre of Mass' }),
    thinnestWall: numberSocket({ description: 'Between faces within 25° of parallel. 0 if there are none.' }),
    thinnestAt: vectorSocket({ description: 'The middle of that wall.' }),
  },
  parameters: {},
  async evaluate(inputs, _, { compute, task }) {
    const { describeMeasures, measureVolume } = await import('../../volume/ops/measure.ts');
    const measures = await measureVolume(inputs.volume, compute, task);
    task.note(describeMeasures(measures, inputs.volume.grid.voxelSize));
    const { area, centre, wall } = measures;
    return {
      volume: inputs.volume,
      enclosed: measures.volume,
      area,
      centre,
      thinnestWall: wall?.thickness ?? 0,
      thinnestAt: wall?.place ?? centre,
    };
  },
});
