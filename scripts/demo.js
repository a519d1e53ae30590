// Cuts holes in a real mesh and bakes it into a solid.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dragon, objText, withHoles } from './sample-meshes.js';
import { installAndBuild, succeeds } from './set-up.js';
import { root } from './tools.js';

installAndBuild();
const [mesh, volume, picture] = ['dragon-with-holes.obj', 'dragon.vdb', 'dragon.png'].map(
  (name) => `output/demo/${name}`,
);
mkdirSync(join(root, 'output/demo'), { recursive: true });
writeFileSync(join(root, mesh), objText(withHoles(dragon(2), 12, 0.03)));

for (const [output, resolution] of [
  [volume, '512'],
  [picture, '256'],
]) {
  const words = ['bake', mesh, '--resolution', resolution, '-o', output];
  console.log(`\n$ npx windvox ${words.join(' ')}`);
  if (!succeeds(process.execPath, ['dist/node/windvox.js', ...words])) process.exit(1);
}
console.log(`
The broken mesh:  ${join(root, mesh)}
Its volume:       ${join(root, volume)}
Its slices:       ${join(root, picture)}

To see it in the editor, run "npx windvox studio" and drop the mesh on the page.`);
