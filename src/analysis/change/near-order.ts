// The `change` strategy: weighs the known faults by their nearness to each changed place, and orders greedily by weight.
// docs/results.md says on which matrices the constants were chosen.
import type { Site } from '../../model/fault-map.js';
import { EPSILON, sum } from '../measures.js';

/** Further sites weigh too little to matter. */
const NEAREST_SITES = 30;
/** A site's weight falls with this power of its distance in lines. */
const FALL = 3;
/** What is left of a site's weight outside the changed function. */
const OTHER_FUNCTION = 0.1;
/**
 * A known fault only hints at the real one, so it keeps some weight when a relation has caught it. But the more the best
 * relation catches of all faults, the sooner the fixed order should take over after a miss.
 */
const keptWhenCaught = (lead: number): number => 0.6 * Math.max(0, 1 - 2 * lead);
/** The weight of merely executing a place, beside 1 for the rest, and what is kept of it after each relation that does. */
const [REACH, KEPT_WHEN_REACHED] = [0.2, 0.9];
/**
 * Few or distant faults leave the say to the fixed order. The two weigh alike when the nearness of the faults adds up to
 * this, times the share of all faults that the best relation catches.
 */
const EVEN_EVIDENCE = 0.2;
/** The fixed order always has this much more, since neighbouring lines can mislead. */
const FIXED_ORDER = 0.05;

/** Changed lines, as the campaign numbers them. A new line lies halfway between two. */
export interface Place {
  from: number;
  to: number;
  /** Stands for the lines, where those of the campaign cannot be compared. */
  method?: string;
  /** Those of its file that have counted mutants, rising by line. */
  sites: Site[];
  /** The relations that execute it, when coverage tells. */
  reach?: number[];
}

/** The order for every commit. */
export interface FixedOrder {
  order: number[];
  /** By relation, the share of all known faults that it adds there. */
  shares: number[];
}

const leadOf = ({ shares }: FixedOrder): number => shares.reduce((a, b) => Math.max(a, b), 0);

/** A reason to run any of some relations. */
export interface Clue {
  relations: number[];
  weight: number;
  place: Place;
  /** Where the fault is that they catch. Left out when they only execute the place. */
  site?: Site;
}

export function distanceOf({ line, method }: Site, place: Place): number {
  if (place.method !== undefined) return method === place.method ? 0 : 1;
  return Math.max(0, place.from - line, line - place.to);
}

/** Those inside the place, then the nearest others. */
function sitesNear(place: Place): Site[] {
  const { sites, from, to } = place;
  if (place.method !== undefined) return sites.toSorted((a, b) => distanceOf(a, place) - distanceOf(b, place));
  let below = sites.findLastIndex(({ line }) => line < from);
  let above = below + 1;
  const near: Site[] = [];
  while (sites[above]?.line <= to) near.push(sites[above++]);
  for (let more = 0; more < NEAREST_SITES && (below >= 0 || above < sites.length); more++) {
    const isBelow = above === sites.length || (below >= 0 && from - sites[below].line <= sites[above].line - to);
    near.push(sites[isBelow ? below-- : above++]);
  }
  return near;
}

/** Also adds to `gains` what the fixed order has to say of the place. */
function cluesAt(place: Place, fixed: FixedOrder, gains: Float64Array): Clue[] {
  const near = sitesNear(place);
  const inside = near.filter((site) => distanceOf(site, place) === 0);
  const methods = new Set((inside.length > 0 ? inside : near.slice(0, 1)).map(({ method }) => method));
  const reach = place.reach && new Set([...place.reach, ...inside.flatMap(({ kills }) => kills.flat())]);
  const nearness = near.map(
    (site) => (methods.has(site.method) ? 1 : OTHER_FUNCTION) / (1 + distanceOf(site, place)) ** FALL,
  );
  const faults = near.flatMap((site, i) =>
    site.kills.flatMap((killers) => {
      const relations = reach ? killers.filter((relation) => reach.has(relation)) : killers;
      return relations.length > 0 ? { relations, weight: nearness[i] / site.mutants, place, site } : [];
    }),
  );
  const reaches = reach
    ? [{ relations: [...reach], weight: 1, place }]
    : near.map(({ reach }, i) => ({ relations: reach ?? [], weight: nearness[i], place }));

  const evidence = sum(near.map(({ kills }, i) => nearness[i] * Math.sqrt(kills.length)));
  const trust = faults.length > 0 ? evidence / (evidence + EVEN_EVIDENCE * leadOf(fixed)) : 0;
  // More changed lines are more likely to hold the fault, but a long stretch must not drown a one-line edit.
  const size = Math.sqrt(Math.max(1, inside.length));
  const scale = (clues: Clue[], whole: number): Clue[] => {
    const factor = (size * whole) / sum(clues.map(({ weight }) => weight));
    for (const clue of clues) clue.weight *= factor;
    return clues;
  };
  fixed.shares.forEach((share, relation) => {
    if (reach?.has(relation) ?? true) gains[relation] += size * share * (1 - trust + FIXED_ORDER);
  });
  return [...scale(faults, trust), ...scale(reaches, REACH).filter(({ relations }) => relations.length > 0)];
}

export interface NearOrder {
  clues: Clue[];
  /** Best first, and chosen on demand. Ties fall as in the fixed order. */
  order: Iterable<number>;
}

export function orderNear(places: Place[], fixed: FixedOrder): NearOrder {
  const gains = new Float64Array(fixed.shares.length);
  const clues = places.flatMap((place) => cluesAt(place, fixed, gains));
  const kept = keptWhenCaught(leadOf(fixed));
  const weights = clues.map(({ weight }) => weight);
  const cluesOf: number[][] = [];
  clues.forEach(({ relations, weight }, c) => {
    for (const relation of relations) {
      gains[relation] += weight;
      (cluesOf[relation] ??= []).push(c);
    }
  });

  function* choose(): Generator<number> {
    const left = fixed.order.filter((relation) => gains[relation] > 0);
    const rest = fixed.order.filter((relation) => gains[relation] === 0);
    while (left.length > 0) {
      let best = 0;
      for (let i = 1; i < left.length; i++) if (gains[left[i]] > gains[left[best]] + EPSILON) best = i;
      const [chosen] = left.splice(best, 1);
      yield chosen;
      for (const c of cluesOf[chosen] ?? []) {
        const lost = weights[c] * (1 - (clues[c].site ? kept : KEPT_WHEN_REACHED));
        if (lost < EPSILON) continue;
        weights[c] -= lost;
        for (const relation of clues[c].relations) gains[relation] -= lost;
      }
    }
    yield* rest;
  }
  return { clues, order: clues.length > 0 ? choose() : fixed.order };
}
