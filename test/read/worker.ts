import { readGeometry } from '../../src/formats/read/index.ts';

self.addEventListener('securitypolicyviolation', (event) => self.postMessage(event.violatedDirective));
self.addEventListener('message', ({ data: { name, bytes } }) => {
  void readGeometry(name, Uint8Array.from(bytes), { colour: true })
    .then(
      ({ positions, triangles, materials }) => ({
        positions: [...positions],
        triangles: [...triangles],
        texels: [...(materials?.[0].texture?.image.texels.slice(-4096) ?? [])],
      }),
      String,
    )
    .then((result) => self.postMessage(result));
});
