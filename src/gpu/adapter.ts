const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|softpipe|basic render/i;

/** Not every software adapter admits to being a fallback, so the name counts too. */
export function isSoftware({ info }: GPUAdapter): boolean {
  return info.isFallbackAdapter || SOFTWARE_NAMES.test(`${info.architecture} ${info.device} ${info.description}`);
}

/** Dawn gives the model as `device`, in kebab-case; browsers often give no more than vendor and architecture. */
export function adapterName({ info }: GPUAdapter): string {
  if (info.architecture === 'swiftshader') return 'SwiftShader';
  const model = info.device.startsWith('0x') ? '' : info.device.replaceAll('-', ' ').trim();
  return model || info.description || `${info.vendor} ${info.architecture}`.trim() || 'WebGPU';
}

export async function chooseAdapter(gpu: GPU, allowSoftware: boolean): Promise<GPUAdapter | undefined> {
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (adapter) return allowSoftware || !isSoftware(adapter) ? adapter : undefined;
  if (!allowSoftware) return undefined;
  return (await gpu.requestAdapter({ forceFallbackAdapter: true })) ?? undefined;
}

export interface AdapterFacts {
  readonly name: string;
  /** The driver, where the platform tells. */
  readonly description: string;
  readonly software: boolean;
  /** Lanes of a subgroup, least and most. Absent without the feature. */
  readonly subgroups?: readonly [number, number];
  readonly bindingBytes: number;
}

/** WebGPU has no list, so this asks in each way that there is. The adapter that would be used comes first. */
export async function listAdapters(gpu: GPU): Promise<AdapterFacts[]> {
  const wishes = [
    { powerPreference: 'high-performance' },
    { powerPreference: 'low-power' },
    { forceFallbackAdapter: true },
  ] as const;
  const found = new Map<string, AdapterFacts>();
  for (const wish of wishes) {
    const adapter = await gpu.requestAdapter(wish);
    if (!adapter) continue;
    const { info, features, limits } = adapter;
    found.set(adapterName(adapter), {
      name: adapterName(adapter),
      description: info.description,
      software: isSoftware(adapter),
      subgroups: features.has('subgroups') ? [info.subgroupMinSize, info.subgroupMaxSize] : undefined,
      bindingBytes: limits.maxStorageBufferBindingSize,
    });
  }
  return [...found.values()];
}
