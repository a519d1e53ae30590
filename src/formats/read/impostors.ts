import { InputError } from '../../core/errors.ts';
import { startsWith } from './text.ts';

/** Refuses what often stands in for a model: nothing at all, a pointer to it, or the page that offered it. */
export function refuseImpostor(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new InputError('the file is empty');
  if (bytes.length > 1024 && bytes[0] !== 60 && bytes[0] > 32) return;
  const start = String.fromCharCode(...bytes.subarray(0, 128)).replaceAll('\0', '');
  if (/^\W*version https:\/\/git-lfs/.test(start)) {
    throw new InputError('it is a Git LFS pointer, not the file itself: run "git lfs pull"');
  }
  if (/^\s*<(!doctype html|html)/i.test(start)) {
    throw new InputError('it is a web page, not a model: download the raw file');
  }
}

const signatures = [
  ['\x1f\x8b', 'gzip', 'unpack it first'],
  ['PK\x03\x04', 'ZIP', 'unpack it first'],
  ['glTF', 'GLB', 'rename it to .glb'],
  ['Kaydara FBX', 'FBX', 'rename it to .fbx'],
  ['ply\n', 'PLY', 'rename it to .ply'],
  ['ply\r', 'PLY', 'rename it to .ply'],
  ['LASF', 'LAS', 'rename it to .las'],
  ['# .PCD', 'PCD', 'rename it to .pcd'],
  ['OFF', 'OFF', 'rename it to .off'],
  ['solid ', 'STL', 'rename it to .stl'],
  ['\x93NUMPY', 'NPY', 'rename it to .npy'],
] as const;

/** For a file that was refused: what its first bytes say it really is, or nothing. */
export function formatHint(bytes: Uint8Array, extension: string): string {
  const found = signatures.find(([signature]) => startsWith(bytes, signature)) ?? objSignature(bytes);
  if (!found) return '';
  const [, format, advice] = found;
  const expected = { '3mf': 'ZIP', usdz: 'ZIP', gltf: 'GLB', laz: 'LAS' }[extension] ?? extension.toUpperCase();
  return format === expected ? '' : ` (its content looks like ${format}: ${advice})`;
}

/** OBJ has no signature, but a vertex comes early. */
function objSignature(bytes: Uint8Array): readonly string[] | undefined {
  const hasVertex = /^v[ \t]+-?[\d.]/m.test(String.fromCharCode(...bytes.subarray(0, 1024)));
  return hasVertex ? ['v', 'OBJ', 'rename it to .obj'] : undefined;
}
