import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { mayHaveGpu, withheldBySlurm } from './gpu-platform.ts';

/** What decides why there is no hardware adapter. */
export interface GpuFacts {
  readonly platform: NodeJS.Platform;
  /** Why the package `webgpu` did not load. */
  readonly loadError?: string;
  readonly withheldBySlurm: boolean;
  readonly mayHaveGpu: boolean;
  readonly hasVulkanLoader: boolean;
  readonly hasSoftwareAdapter: boolean;
}

const VULKAN_LOADER = 'libvulkan.so.1';

export function gatherGpuFacts(hasSoftwareAdapter: boolean, loadError?: string): GpuFacts {
  return {
    platform: process.platform,
    loadError,
    withheldBySlurm: withheldBySlurm(),
    mayHaveGpu: mayHaveGpu(),
    hasVulkanLoader: process.platform !== 'linux' || hasSoftwareAdapter || hasVulkanLoader(),
    hasSoftwareAdapter,
  };
}

/** Where the system has no list of its libraries, nothing is claimed to be missing. */
function hasVulkanLoader(): boolean {
  const folders = (process.env.LD_LIBRARY_PATH ?? '').split(delimiter).filter(Boolean);
  if (folders.some((folder) => existsSync(join(folder, VULKAN_LOADER)))) return true;
  const { status, stdout } = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
  return status !== 0 || stdout.includes(VULKAN_LOADER);
}

/** What someone can do who has no hardware adapter, a sentence each. */
export function adviceWithoutGpu(facts: GpuFacts): string[] {
  const { platform, loadError, hasSoftwareAdapter } = facts;
  const advice = ['Every command works without a GPU.'];
  if (loadError !== undefined) return [...advice, whyNotLoaded(loadError, platform)];
  if (platform !== 'linux')
    return [...advice, 'To use a GPU, update its driver. WebGPU needs Direct3D 12 on Windows and Metal on macOS.'];
  if (facts.withheldBySlurm) {
    advice.push('Slurm gave this job no GPU, so none is taken. Ask for one with --gpus=1.');
  } else if (!facts.mayHaveGpu) {
    advice.push(
      'Linux shows no GPU here. If there is one, install its driver; a container needs --gpus all or --device /dev/dri.',
    );
  } else if (facts.hasVulkanLoader) {
    advice.push(
      'To use the GPU, install its Vulkan driver (mesa-vulkan-drivers, or that of NVIDIA) and join the group render. vulkaninfo --summary must list it.',
    );
  }
  if (!facts.hasVulkanLoader)
    advice.push(
      `The Vulkan loader ${VULKAN_LOADER} is missing: install libvulkan1 (vulkan-loader on Rocky and Fedora).`,
    );
  if (!hasSoftwareAdapter)
    advice.push('To try --backend gpu in software, install Chromium: its SwiftShader is then found.');
  return advice;
}

function whyNotLoaded(error: string, platform: NodeJS.Platform): string {
  const said = error.split('\n')[0];
  if (/Cannot find (package|module) '?webgpu/.test(error))
    return 'The optional package webgpu is not installed. Install again without --omit=optional.';
  if (/Cannot find module/.test(error)) return `The package webgpu has no binary for this system (${said}).`;
  const causes: [applies: boolean, cause: string][] = [
    [
      error.includes('GLIBCXX_'),
      "needs the C++ library of GCC 12 (GLIBCXX_3.4.30), which Rocky 9 and older systems lack. Put a newer libstdc++.so.6, such as conda-forge's, on LD_LIBRARY_PATH",
    ],
    [/GLIBC_|ld-linux/.test(error), 'needs glibc 2.34 or later'],
    [platform === 'darwin', 'is built for macOS 26 and later'],
    [platform === 'win32', "needs Microsoft's Visual C++ Redistributable (2015 to 2022)"],
  ];
  const cause = causes.find(([applies]) => applies)?.[1];
  return `The package webgpu did not load (${said}).${cause ? ` It ${cause}.` : ''}`;
}
