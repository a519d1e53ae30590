import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { messageOf } from '../core/errors.ts';

const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Dawn frees its devices when the object from `create` is collected, so that is kept for the life of the thread. */
const instances = new Map<boolean, GPU>();

/**
 * WebGPU through Dawn, or nothing where its package is missing or there is plainly no adapter to be had.
 * A worker that calls this needs `env: SHARE_ENV`, or the Vulkan loader never hears of the software adapter.
 */
export async function nodeGpu({ allowSoftware }: { allowSoftware: boolean }): Promise<GPU | undefined> {
  const software = allowSoftware ? findSwiftShader() : undefined;
  const chosenByUser = allowSoftware && (process.env.VK_ICD_FILENAMES ?? process.env.VK_DRIVER_FILES);
  if (!mayHaveGpu() && !software && !chosenByUser) return undefined;
  // The first variable adds to the system's drivers; the second, which older loaders know too, replaces them.
  if (software) process.env[mayHaveGpu() ? 'VK_ADD_DRIVER_FILES' : 'VK_ICD_FILENAMES'] ??= software;

  const dawn = await import('webgpu').catch(() => undefined);
  if (dawn && !instances.has(allowSoftware)) {
    const gpu = dawn.create([]);
    instances.set(allowSoftware, gpu);
    if (software) await loadQuietly(gpu, dirname(software));
  }
  return instances.get(allowSoftware);
}

/** As it loads, SwiftShader looks for a Wayland display, and prints an error if it has no folder to look in. */
async function loadQuietly(gpu: GPU, folder: string): Promise<void> {
  if (process.env.XDG_RUNTIME_DIR) return;
  process.env.XDG_RUNTIME_DIR = folder;
  await gpu.requestAdapter().finally(() => delete process.env.XDG_RUNTIME_DIR);
}

/** Linux shows every GPU as a device file. Elsewhere only Dawn can tell. */
export function mayHaveGpu(): boolean {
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

/** What someone can do who has no hardware adapter, a sentence each. */
export async function adviceWithoutGpu(hasSoftwareAdapter: boolean): Promise<string[]> {
  const advice = ['Every command works without a GPU.'];
  const problem = await import('webgpu').then(() => undefined, messageOf);
  if (problem !== undefined) {
    advice.push(`The optional package webgpu did not load (${problem}). Install again without --omit=optional.`);
  } else if (!mayHaveGpu()) {
    advice.push(
      'Linux shows no GPU here. If there is one, install its driver; a container needs --gpus all or --device /dev/dri.',
    );
  } else if (process.platform === 'linux') {
    advice.push(
      'To use the GPU, install its Vulkan driver (mesa-vulkan-drivers, or that of NVIDIA) and join the group render. vulkaninfo --summary must list it.',
    );
  } else {
    advice.push('To use a GPU, update its driver. WebGPU needs Direct3D 12 on Windows and Metal on macOS.');
  }
  if (!hasSoftwareAdapter && process.platform === 'linux') {
    advice.push('To try --backend gpu in software, install Chromium: its SwiftShader is then found.');
  }
  return advice;
}
