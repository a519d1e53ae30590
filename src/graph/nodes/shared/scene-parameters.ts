import { boolean } from '../../define-node.ts';

/** What Import takes for a scene. Their values are `SceneOptions`. */
export const sceneParameters = {
  colour: boolean({ default: false, description: 'Also reads vertex colours, materials and textures.' }),
};
