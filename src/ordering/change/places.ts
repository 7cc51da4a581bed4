// Joins located lines into the places that are weighed, and says what is known of each.
import { isAbsolute, relative } from 'node:path';
import { coverageAt } from '../../analysis/change/covered-runs.js';
import type { Place } from '../../analysis/change/near-order.js';
import { groupBy } from '../../analysis/duplicates/find.js';
import type { Site } from '../../model/fault-map.js';
import { slashed, type LocatedEdit, type LocatedLine } from './locate.js';

/** Changed lines with no more than this between them are one place. */
const MOST_GAP = 2;

export const shownPath = (path: string): string => (isAbsolute(path) ? slashed(relative('.', path)) : path);

function stretchesOf(lines: LocatedLine[]): LocatedLine[][] {
  const stretches: LocatedLine[][] = [];
  for (const next of lines) {
    const last = stretches.at(-1)?.at(-1);
    const isNear = last && Math.max(next.line - last.line, Math.abs(next.at - last.at)) <= MOST_GAP + 1;
    if (isNear && last.method === next.method) stretches.at(-1)!.push(next);
    else stretches.push([next]);
  }
  return stretches;
}

function labelOf({ changed, isDeletion }: LocatedEdit, stretch: LocatedLine[]): string {
  const lines = [...new Set([stretch[0].line, stretch.at(-1)!.line])].join('-');
  return `${shownPath(changed.path)}:${lines}${isDeletion ? ' (deleted)' : ''}`;
}

export function placesOf(edit: LocatedEdit): (Place & { label: string })[] {
  const { sites, covered } = edit.faults;
  const counted = sites.filter(({ mutants }) => mutants > 0);
  const reachOf = new Map(sites.map(({ line, reach }) => [line, reach]));
  return stretchesOf(edit.lines).map((stretch) => {
    const [{ method }] = stretch;
    const lines = [...new Set(stretch.map(({ at }) => at))].sort((a, b) => a - b);
    // Null is a line that every relation reaches, and undefined one of which nothing is known.
    const reaches = lines.map((at) => reachOf.get(at) ?? coverageAt(covered, at, at) ?? reachOf.get(at));
    const known = reaches.filter((reach) => reach !== undefined);
    const isNarrow = method === undefined && known.length > 0 && !known.includes(null);
    const reach = isNarrow ? [...new Set((known as number[][]).flat())] : undefined;
    return { label: labelOf(edit, stretch), from: lines[0], to: lines.at(-1)!, method, sites: counted, reach };
  });
}

/** The changed lines that no relation reaches, and those that none guards. */
export function blindPlacesOf(edit: LocatedEdit): Record<'unreached' | 'unguarded', string[]> {
  const { sites } = edit.faults;
  /** A line without mutants is taken to be like its two neighbours, if they lie in one function. */
  const witnesses = ({ at, method }: LocatedLine): Site[] => {
    if (method !== undefined) return sites.filter((site) => site.method === method);
    const next = sites.findIndex(({ line }) => line >= at);
    if (sites[next]?.line === at) return [sites[next]];
    return next > 0 && sites[next].method && sites[next].method === sites[next - 1].method
      ? sites.slice(next - 1, next + 1)
      : [];
  };
  const standingOf = (line: LocatedLine): string => {
    const own = witnesses(line);
    if (own.length > 0 && own.every(({ reach }) => reach?.length === 0)) return 'unreached';
    return own.some(({ mutants }) => mutants > 0) && own.every(({ kills }) => kills.length === 0) ? 'unguarded' : '';
  };
  const byStanding = groupBy(edit.isDeletion ? [] : edit.lines, standingOf);
  const labels = (standing: string): string[] => {
    const runs: LocatedLine[][] = [];
    for (const next of byStanding.get(standing) ?? []) {
      if (runs.at(-1)?.at(-1)?.line === next.line - 1) runs.at(-1)!.push(next);
      else runs.push([next]);
    }
    return runs.map((run) => labelOf(edit, run));
  };
  return { unreached: labels('unreached'), unguarded: labels('unguarded') };
}
