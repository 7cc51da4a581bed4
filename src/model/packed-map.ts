// The fault map as the order file holds it: for each file, its JSON deflated into one line of base64.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import type { FaultMap, FileFaults } from './fault-map.js';
import { UserError } from './user-error.js';

/** Leaves room for the order itself within the 16 MB that every reader takes. */
const MOST_PACKED_BYTES = 8 * 2 ** 20;
/** Of one file, unpacked. */
const MOST_UNPACKED_BYTES = 64 * 2 ** 20;

export const packedMapSchema = z.object({
  relations: z.array(z.string()),
  files: z.array(
    z.object({
      file: z.string(),
      revision: z.string(),
      folder: z.string().optional(),
      reprinted: z.boolean().optional(),
      packed: z.string(),
    }),
  ),
});

export type PackedMap = z.infer<typeof packedMapSchema>;

/** Keeps every `step`th site and run, and of a site's kills as many. */
function thinned({ sites, covered, marks }: FileFaults, step: number): FileFaults {
  if (step === 1) return { sites, covered, marks };
  const some = <Item>(items: Item[]): Item[] => items.filter((_, i) => i % step === 0);
  return {
    sites: some(sites).map((site) => ({ ...site, mutants: Math.ceil(site.mutants / step), kills: some(site.kills) })),
    covered: some(covered),
  };
}

/** A map that would be too large is thinned out evenly. */
export function packMap({ relations, files }: FaultMap, mostBytes = MOST_PACKED_BYTES): PackedMap | undefined {
  for (let step = 1; step <= 1024; step *= 2) {
    const packed = files.map(({ read, ...file }) => {
      const json = JSON.stringify(thinned(read(), step));
      return { ...file, packed: json.length > MOST_UNPACKED_BYTES ? '' : deflateRawSync(json).toString('base64') };
    });
    const fits = packed.every((file) => file.packed !== '') && JSON.stringify(packed).length <= mostBytes;
    if (fits) return { relations, files: packed };
  }
  return undefined;
}

export function unpackMap({ relations, files }: PackedMap, orderFile: string): FaultMap {
  const line = z.number().nonnegative();
  const some = z.array(z.int().min(0).lt(relations.length));
  const schema = z.object({
    sites: z.array(z.object({ line, method: z.string(), mutants: line, kills: z.array(some), reach: some.nullable() })),
    covered: z.array(z.tuple([line, line, some])),
    marks: z.array(z.string()).optional(),
  });
  const unpack = (file: string, packed: string): FileFaults => {
    try {
      const json = inflateRawSync(Buffer.from(packed, 'base64'), { maxOutputLength: MOST_UNPACKED_BYTES });
      return schema.parse(JSON.parse(json.toString()));
    } catch {
      const cure = 'Write it again with `morphrank prioritize --out`.';
      throw new UserError(`what the order file holds on ${file} is damaged`, { file: orderFile, cure });
    }
  };
  return { relations, files: files.map(({ packed, ...rest }) => ({ ...rest, read: () => unpack(rest.file, packed) })) };
}
