import { InputError } from '../../../core/errors.ts';
import { checkLimit } from '../refusals.ts';

/** A place in a glTF's JSON. Each way of reading it checks the type, and a refusal names the place. */
export class Json {
  readonly path: string;
  private readonly value: unknown;

  constructor(value: unknown, path = '') {
    this.value = value ?? undefined;
    this.path = path;
  }

  get given(): boolean {
    return this.value !== undefined;
  }

  get(key: string): Json {
    const { value } = this;
    if (this.given && (typeof value !== 'object' || Array.isArray(value))) throw this.fault('is not an object');
    return new Json((value as Record<string, unknown> | undefined)?.[key], this.path ? `${this.path}.${key}` : key);
  }

  extension(name: string): Json {
    return this.get('extensions').get(name);
  }

  /** Empty when it is not given. */
  items(): Json[] {
    checkLimit(this.array().length, 'nodes');
    return this.array().map((item, i) => new Json(item, `${this.path}[${i}]`));
  }

  /** The item of this array that `index` refers to. */
  at(index: Json): Json {
    const at = index.count();
    const item = new Json(this.array()[at], `${this.path}[${at}]`);
    if (!item.given) throw index.fault(`refers to ${item.path}, which does not exist`);
    return item;
  }

  count(otherwise?: number): number {
    const value = this.value ?? otherwise;
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
    throw this.fault(this.given ? 'is not a whole number from 0 up' : 'is missing');
  }

  /** As many as `otherwise` has. */
  numbers(otherwise: readonly number[]): readonly number[] {
    if (!this.given) return otherwise;
    const values = this.array();
    if (values.length !== otherwise.length || !values.every(Number.isFinite)) {
      throw this.fault(`is not ${otherwise.length} finite numbers`);
    }
    return values as number[];
  }

  number(otherwise?: number): number {
    const value = this.value ?? otherwise;
    if (typeof value !== 'number' || !Number.isFinite(value)) throw this.fault('is not a finite number');
    return value;
  }

  /** Empty for anything that is no string. */
  text(): string {
    return typeof this.value === 'string' ? this.value : '';
  }

  is(value: unknown): boolean {
    return this.value === value;
  }

  fault(cause: string): InputError {
    return new InputError(`${this.path || 'the JSON'} ${cause}`);
  }

  private array(): unknown[] {
    if (this.given && !Array.isArray(this.value)) throw this.fault('is not an array');
    return (this.value ?? []) as unknown[];
  }
}

/** Makes the thing at each place once. */
export function oncePerPlace<T>(make: (place: Json) => T): (place: Json) => T {
  const made = new Map<string, T>();
  return (place) => {
    if (!made.has(place.path)) made.set(place.path, make(place));
    return made.get(place.path) as T;
  };
}
