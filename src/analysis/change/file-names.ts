// Matches the names that reports, coverage files and git give one file: each may lack some folders, or the extension.
import { posix } from 'node:path';
import { groupBy } from '../duplicates/find.js';

const stemOf = (name: string): string => posix.parse(name).name;

/** How many parts two paths share, if one is the end of the other. Otherwise 0. */
function sharedEnd(a: string, b: string): number {
  const extensions = [a, b].map((path) => posix.extname(path));
  if (extensions[0] && extensions[1] && extensions[0] !== extensions[1]) return 0;
  const [first, second] = [a, b].map((path) => {
    const folders = path.split('/').slice(0, -1);
    return [...folders.filter((part) => !/^\.{0,2}$/.test(part)), stemOf(path)].reverse();
  });
  const length = Math.min(first.length, second.length);
  return first.slice(0, length).every((part, i) => part === second[i]) ? length : 0;
}

/** Returns a function that finds the items whose name fits a path best. */
export function fileFinder<Item>(
  items: Item[],
  nameOf: (item: Item) => string,
): (path: string, allowed?: (item: Item) => boolean) => Item[] {
  const byStem = groupBy(items, (item) => stemOf(nameOf(item)));
  return (path, allowed = () => true) => {
    const candidates = byStem.get(stemOf(path))?.filter(allowed) ?? [];
    const same = candidates.filter((item) => nameOf(item) === path);
    if (same.length > 0) return same;
    const lengths = candidates.map((item) => sharedEnd(nameOf(item), path));
    const longest = Math.max(1, ...lengths);
    return candidates.filter((_, i) => lengths[i] === longest);
  };
}
