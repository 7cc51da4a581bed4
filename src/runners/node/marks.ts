// The bit sets in which workers report probes and coverage.

export const hasMark = (bits: Uint8Array | undefined, index: number): boolean =>
  bits !== undefined && (bits[index >> 3] & (1 << (index & 7))) !== 0;

export function setMark(bits: Uint8Array, index: number): void {
  bits[index >> 3] |= 1 << (index & 7);
}

export const noMarks = (count: number): Uint8Array => new Uint8Array((count + 7) >> 3);

export function addMarks(into: Uint8Array, bits: Uint8Array | undefined): Uint8Array {
  if (bits) for (let i = 0; i < bits.length; i++) into[i] |= bits[i];
  return into;
}
