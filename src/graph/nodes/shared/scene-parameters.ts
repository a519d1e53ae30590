import { USUAL_FPS } from '../../../formats/read/scene/options.ts';
import { boolean, number, text } from '../../define-node.ts';

/** What Import takes for a scene. Their values are `SceneOptions`. */
export const sceneParameters = {
  colour: boolean({ default: false, description: 'Also reads vertex colours, materials and textures.' }),
  attributes: boolean({
    default: true,
    advanced: true,
    description: "Keeps a PLY file's other numbers for each vertex and face.",
  }),
  fps: number({
    label: 'Frame Rate',
    default: USUAL_FPS,
    min: 0.001,
    advanced: true,
    description: 'Frames in a second of animation.',
  }),
  animation: text({
    default: '',
    advanced: true,
    description: 'Which animation of a glTF or FBX file to play. Without a name, the first.',
  }),
};
