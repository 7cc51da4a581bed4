// Builds a fresh value from its packed form.
import { Tag, type Callable, type Names, type Packed } from './packed-format.js';

class Unpacker {
  private at = 0;
  private textAt = 0;
  private sharedAt = 0;
  private readonly objects: unknown[] = [];
  private readonly keys: string[] = [];

  constructor(
    private readonly numbers: Float64Array,
    private readonly strings: string[],
    private readonly shared: unknown[],
    private readonly names: Names,
  ) {}

  private number(): number {
    return this.numbers[this.at++];
  }

  private text(): string {
    this.at++;
    return this.strings[this.textAt++];
  }

  private named(): unknown {
    const [name] = [this.text(), this.text()];
    const found = this.names.lookUp(name);
    if (!found) throw new ReferenceError(`${name} is no longer a class, function or constant`);
    return found;
  }

  private keep<T>(object: T): T {
    this.objects.push(object);
    return object;
  }

  value(): unknown {
    const tag = this.number() | 0;
    switch (tag) {
      case Tag.Number:
        return this.number();
      case Tag.String:
        return this.text();
      case Tag.Object:
        return this.properties(this.keep({}));
      case Tag.Array: {
        const array = this.keep<unknown[]>([]);
        for (let left = this.number(); left > 0; left--) array.push(this.value());
        return array;
      }
      case Tag.True:
        return true;
      case Tag.False:
        return false;
      case Tag.Null:
        return null;
      case Tag.Undefined:
        return undefined;
      case Tag.NaN:
        return NaN;
      case Tag.Seen:
        return this.objects[this.number()];
      default:
        return this.rareValue(tag);
    }
  }

  private rareValue(tag: Tag): unknown {
    switch (tag) {
      case Tag.BigInt:
        return BigInt(this.text());
      case Tag.Symbol:
        return Symbol.for(this.text());
      case Tag.Named:
        return this.named();
      case Tag.Shared:
        this.text();
        this.text();
        return this.shared[this.sharedAt++];
      case Tag.Class: {
        // The prototype comes last, so that filling the object runs none of the class's setters.
        const { prototype } = this.value() as Callable;
        return Object.setPrototypeOf(this.value(), prototype);
      }
      case Tag.Dictionary:
        return this.properties(this.keep(Object.create(null)));
      case Tag.KeyedArray:
        return this.properties(this.keep(new Array(this.number())));
      case Tag.Map: {
        const map = this.keep(new Map());
        for (let left = this.number(); left > 0; left -= 2) map.set(this.value(), this.value());
        return this.properties(map);
      }
      case Tag.Set: {
        const set = this.keep(new Set());
        for (let left = this.number(); left > 0; left--) set.add(this.value());
        return this.properties(set);
      }
      case Tag.Date:
        return this.properties(this.keep(new Date(this.value() as number)));
      case Tag.RegExp:
        return this.properties(this.keep(new RegExp(this.text(), this.text())));
      case Tag.Error:
        return this.properties(this.keep(new Error()));
      case Tag.Url:
        return this.keep(new URL(this.text()));
      case Tag.Bytes:
        return this.keep(this.bytes(this.text(), this.text()));
      default:
        throw new Error(`cannot unpack tag ${tag}`);
    }
  }

  private bytes(type: string, content: string): object {
    const buffer = Buffer.alloc(content.length, content, 'latin1');
    if (type === 'Buffer') return buffer;
    if (type === 'ArrayBuffer') return buffer.buffer;
    return new (globalThis as unknown as Record<string, new (buffer: ArrayBuffer) => object>)[type](buffer.buffer);
  }

  private properties(object: object): object {
    for (let left = this.number(); left > 0; left--) {
      const code = this.number();
      const key = code < 0 ? (this.value() as symbol) : (this.keys[code >> 1] ??= this.text());
      const value = this.value();
      const enumerable = code < 0 ? code === -1 : (code & 1) === 0;
      if (enumerable ? key !== '__proto__' : Object.hasOwn(object, key))
        (object as Record<string | symbol, unknown>)[key] = value;
      else Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
    }
    return object;
  }
}

export function unpack({ numbers, strings, shared = [] }: Packed, names: Names): unknown {
  return new Unpacker(numbers, strings, shared, names).value();
}
