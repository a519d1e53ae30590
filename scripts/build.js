// Builds the named parts, or all of them: node scripts/build.js [wasm] [node] [types] [renderer] [desktop] [blender]
import { buildDesktop, buildRenderer } from './build-app.js';
import { buildBlender } from './build-blender.js';
import { buildNode, buildTypes } from './build-node.js';
import { buildWasm } from './build-wasm.js';

const parts = {
  wasm: buildWasm,
  node: buildNode,
  types: buildTypes,
  renderer: buildRenderer,
  desktop: buildDesktop,
  blender: buildBlender,
};
const wanted = process.argv.slice(2);
for (const [name, build] of Object.entries(parts)) {
  if (wanted.length === 0 || wanted.includes(name)) await build();
}
