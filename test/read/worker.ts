import { readGeometry } from '../../src/formats/read/index.ts';

self.addEventListener('securitypolicyviolation', (event) => self.postMessage(event.violatedDirective));
self.addEventListener('message', ({ data: { name, bytes } }) => {
  void readGeometry(name, Uint8Array.from(bytes))
    .then(({ positions, triangles }) => ({ positions: [...positions], triangles: [...triangles] }), String)
    .then((result) => self.postMessage(result));
});
