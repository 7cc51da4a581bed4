// Sets of small whole numbers, 32 to a word.

export type BitSet = Int32Array;

export function emptySet(size: number): BitSet {
  return new Int32Array((size + 31) >>> 5);
}

export function setOf(size: number, members: Iterable<number>): BitSet {
  const set = emptySet(size);
  for (const member of members) add(set, member);
  return set;
}

export function add(set: BitSet, member: number): void {
  set[member >>> 5] |= 1 << member;
}

export function has(set: BitSet, member: number): boolean {
  return (set[member >>> 5] & (1 << member)) !== 0;
}

export function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The place of the lowest bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function sizeOf(set: BitSet): number {
  return sizeOfBoth(set, set);
}

export function sizeOfBoth(a: BitSet, b: BitSet): number {
  let size = 0;
  for (let i = 0; i < a.length; i++) size += bitCount(a[i] & b[i]);
  return size;
}

export function removeAll(set: BitSet, members: BitSet): void {
  for (let i = 0; i < set.length; i++) set[i] &= ~members[i];
}

/** Removes the members, and returns how many of them the set had. */
export function takeAll(set: BitSet, members: BitSet): number {
  let taken = 0;
  for (let i = 0; i < set.length; i++) {
    const word = set[i] & members[i];
    if (word === 0) continue;
    taken += bitCount(word);
    set[i] ^= word;
  }
  return taken;
}

export function intersection(a: BitSet, b: BitSet): BitSet {
  const both = a.slice();
  for (let i = 0; i < both.length; i++) both[i] &= b[i];
  return both;
}

export function union(sets: BitSet[]): BitSet {
  const all = new Int32Array(sets[0]?.length ?? 0);
  for (const set of sets) for (let i = 0; i < all.length; i++) all[i] |= set[i];
  return all;
}

/** In rising order. */
export function membersOf(set: BitSet): Int32Array {
  const members = new Int32Array(sizeOf(set));
  let next = 0;
  for (let i = 0; i < set.length; i++) {
    for (let word = set[i]; word !== 0; word &= word - 1) members[next++] = i * 32 + lowestBit(word);
  }
  return members;
}
