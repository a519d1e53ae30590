import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Dawn frees its devices when the object from `create` is collected, so that is kept for the life of the thread. */
const instances = new Map<boolean, GPU>();

/** WebGPU through Dawn in this process, or nothing where its package is missing or there is plainly no adapter. */
export async function nodeGpu({ allowSoftware }: { allowSoftware: boolean }): Promise<GPU | undefined> {
  if (!mayHaveAdapter(allowSoftware)) return undefined;
  const software = allowSoftware ? findSwiftShader() : undefined;
  // The first variable adds to the system's drivers; the second, which older loaders know too, replaces them.
  if (software) process.env[mayHaveGpu() ? 'VK_ADD_DRIVER_FILES' : 'VK_ICD_FILENAMES'] ??= software;

  const dawn = await import('webgpu').catch(() => undefined);
  if (dawn && !instances.has(allowSoftware)) instances.set(allowSoftware, dawn.create([]));
  return instances.get(allowSoftware);
}

/** Whether a process that loaded Dawn might find an adapter. It saves starting one. */
export function mayHaveAdapter(allowSoftware: boolean): boolean {
  const { VK_ICD_FILENAMES, VK_DRIVER_FILES } = process.env;
  return mayHaveGpu() || (allowSoftware && Boolean(VK_ICD_FILENAMES ?? VK_DRIVER_FILES ?? findSwiftShader()));
}

/** Where Slurm does not hide a node's devices, a job sees GPUs that were given to others. */
export function withheldBySlurm(env = process.env): boolean {
  const given = env.SLURM_JOB_GPUS || env.SLURM_STEP_GPUS || Number(env.SLURM_GPUS_ON_NODE) > 0;
  return env.SLURM_JOB_ID !== undefined && !given;
}

/** Linux shows every GPU as a device file. Elsewhere only Dawn can tell. */
export function mayHaveGpu(): boolean {
  if (withheldBySlurm()) return false;
  if (process.platform !== 'linux') return true;
  if (['/dev/nvidiactl', '/dev/dxg', '/dev/mali0', '/dev/kgsl-3d0'].some((path) => existsSync(path))) return true;
  return existsSync('/dev/dri') && readdirSync('/dev/dri').some((name) => name.startsWith('renderD'));
}

/** The Vulkan manifest of the software adapter that a Chromium on PATH brings along. */
export function findSwiftShader(): string | undefined {
  for (const folder of (process.env.PATH ?? '').split(delimiter).filter(Boolean)) {
    for (const browser of BROWSERS) {
      if (!existsSync(join(folder, browser))) continue;
      // The command is often a script in bin/, with the browser itself in lib/.
      const home = dirname(realpathSync(join(folder, browser)));
      const manifest = [home, join(home, '../lib', browser), join(home, '../lib64', browser)]
        .map((place) => join(place, SWIFTSHADER_MANIFEST))
        .find((path) => existsSync(path));
      if (manifest) return manifest;
    }
  }
  return undefined;
}
