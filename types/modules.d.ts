declare module '*?raw' {
  const text: string;
  export default text;
}

declare module '*?url' {
  const url: string;
  export default url;
}

declare module '*.css';

// Its typings lie under a name that does not match the file's.
declare module 'comlink/dist/esm/node-adapter.mjs' {
  export { default } from 'comlink/dist/esm/node-adapter.js';
}

declare module '*?url&inline' {
  const dataUri: string;
  export default dataUri;
}

/** The part of Draco's decoder that reading glTF needs. */
declare module 'draco3dgltf/draco_decoder_gltf_nodejs.js' {
  interface Mesh {
    num_faces(): number;
    num_points(): number;
  }

  interface Attribute {
    readonly ptr: number;
    num_components(): number;
    data_type(): number;
  }

  interface Decoder {
    DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: Mesh): { ok(): boolean };
    GetAttributeByUniqueId(mesh: Mesh, id: number): Attribute;
    GetTrianglesUInt32Array(mesh: Mesh, bytes: number, address: number): boolean;
    GetAttributeDataArrayForAllPoints(mesh: Mesh, of: Attribute, type: number, bytes: number, address: number): boolean;
  }

  export interface DracoModule {
    readonly Decoder: new () => Decoder;
    readonly Mesh: new () => Mesh;
    readonly DT_FLOAT32: number;
    readonly DT_INT32: number;
    readonly HEAPU8: Uint8Array;
    _malloc(bytes: number): number;
    _free(address: number): void;
    destroy(object: Mesh | Decoder): void;
  }

  export default function create(options: { wasmBinary?: Uint8Array; printErr(): void }): Promise<DracoModule>;
}

/** What makes one of jSquash's decoders. Their own typings need the DOM's. */
type CreateImageCodec = (options: {
  wasmBinary?: Uint8Array;
  locateFile(name: string): string;
  printErr(line: string): void;
}) => Promise<{
  decode(bytes: Uint8Array, orient?: boolean): { width: number; height: number; data: Uint8ClampedArray } | null;
}>;

declare module '@jsquash/jpeg/codec/dec/mozjpeg_dec.js' {
  const create: CreateImageCodec;
  export default create;
}

declare module '@jsquash/webp/codec/dec/webp_dec.js' {
  const create: CreateImageCodec;
  export default create;
}

interface ImportMeta {
  /** The bundler replaces this by an import of each file that matches. */
  glob<Module>(patterns: string | readonly string[], options: { eager: true }): Record<string, Module>;
}
