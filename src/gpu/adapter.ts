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
