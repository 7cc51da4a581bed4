// Orders relations for the change at hand, from a fault map. It needs no store.
import { realpathSync } from 'node:fs';
import { extname, isAbsolute, sep } from 'node:path';
import { distanceOf, orderNear, type Clue, type Place } from '../../analysis/change/near-order.js';
import { groupBy } from '../../analysis/duplicates/find.js';
import { sum } from '../../analysis/measures.js';
import { plural } from '../../analysis/wording.js';
import type { ChangeAdvice } from '../../model/change-advice.js';
import type { FaultMap, Site } from '../../model/fault-map.js';
import { UserError } from '../../model/user-error.js';
import { Repository } from '../../system/git-changes.js';
import { filesChangedSince, filesNamed, type ChangedFile } from './changed-files.js';
import { editedRelations, RELATION_FILE } from './edited-relations.js';
import { locate } from './locate.js';
import { blindPlacesOf, placesOf, shownPath } from './places.js';

export interface ChangeOptions {
  /** A branch, tag or commit. The change is the working tree against it. */
  since?: string;
  /** Changed places, each `FILE:LINE` or `FILE:FIRST-LAST`. */
  changed?: string[];
}

export const namesChange = ({ since, changed }: ChangeOptions): boolean => since !== undefined || changed !== undefined;

/** A relation in the fixed order. */
export interface Ranked {
  relation: string;
  /** The known faults that it adds there. */
  faults: number;
  /** As `class#method` or `class`. */
  tests?: string[];
  /** Set where signatures tell: its code is not what the campaign saw, or only its name is new. Else the changed lines decide. */
  isEdited?: boolean;
}

export interface ChangeOrder {
  /** All of the ranked relations. Edited ones keep their rank here. */
  order: string[];
  advice: ChangeAdvice;
  /** The killers of each of the known faults that lie nearest to the change. */
  nearFaults: string[][];
}

type Labelled = Place & { label: string };

const TEST_FILE = /\.(test|spec|relations|config)\.\w+$|(^|\/)(tests?|__tests__)\/|Tests?\.\w+$/;

function nearestOf(sites: Site[], place: Place): Site[] {
  const least = sites.reduce((distance, site) => Math.min(distance, distanceOf(site, place)), Infinity);
  return sites.filter((site) => distanceOf(site, place) === least);
}

function reasonFor(relation: number, clues: Clue[]): string {
  const own = clues.filter(({ relations }) => relations.includes(relation));
  const caught = own.filter(({ site }) => site);
  const weightOf = (some: Clue[]): number => sum(some.map(({ weight }) => weight));
  const byPlace = [...groupBy(caught.length > 0 ? caught : own, ({ place }) => place).values()];
  const [best] = byPlace.sort((a, b) => weightOf(b) - weightOf(a));
  if (!best) return 'nothing better is known near the change, and it leads the fixed order';
  const place = best[0].place as Labelled;
  if (caught.length === 0)
    return `it executes ${place.reach ? '' : 'code near '}${place.label}, where no fault is known`;
  const sites = nearestOf([...new Set(best.map(({ site }) => site!))], place);
  const kills = sites.flatMap(({ kills }) => kills);
  const distance = Math.ceil(distanceOf(sites[0], place));
  const where =
    place.method !== undefined || sites[0].line === 0
      ? `in the ${distance === 0 ? 'function' : 'file'} of`
      : distance === 0
        ? 'at'
        : `${plural(distance, 'line')} from`;
  const killed = kills.filter((killers) => killers.includes(relation)).length;
  const share = kills.length === 1 ? 'the' : `${killed === kills.length ? 'all' : `${killed} of the`} ${kills.length}`;
  return `it catches ${share} known ${kills.length === 1 ? 'fault' : 'faults'} ${where} ${place.label}`;
}

/** Nothing in a shallow clone that lacks the revision. */
function changesSince(
  since: string,
  folder: string,
  repository: Repository | undefined,
  isWanted: (path: string) => boolean,
): ChangedFile[] | undefined {
  const commit = repository?.commitOf(since);
  if (commit) return filesChangedSince(repository!, commit, isWanted);
  if (repository?.isShallow) return undefined;
  throw new UserError(`git cannot compare this folder with the revision "${since}"`, {
    file: folder,
    cure: repository
      ? 'Name a branch, tag or commit of its repository.'
      : 'Outside git, name the lines with --changed.',
  });
}

/** Gives nothing, after a warning, when the change cannot be told and the fixed order must do. */
export function orderForChange(
  map: FaultMap,
  fixed: Ranked[],
  { since, changed, folder: given = '.' }: ChangeOptions & { folder?: string },
  warn: (message: string) => void,
): ChangeOrder | undefined {
  const folder = realpathSync(given);
  const repository = Repository.around(folder);
  const giveUp = (revision: string): undefined =>
    void warn(
      `This shallow clone lacks the revision ${revision}, so the fixed order is followed. Fetch it, as with \`git fetch --unshallow\`.`,
    );
  const extensions = new Set(map.files.map(({ file }) => extname(file) || '.java'));
  const isSource = (path: string): boolean => extensions.has(extname(path));
  const named = changed === undefined ? [] : filesNamed(changed);
  for (const {
    path,
    written: { text, ranges },
  } of named) {
    const beyond = ranges.find(([first]) => text && first > text.length);
    if (beyond) warn(`${shownPath(path)} ends before line ${beyond[0]}.`);
  }
  const found =
    since === undefined
      ? []
      : changesSince(since, folder, repository, (path) => isSource(path) || RELATION_FILE.test(path));
  if (!found) return giveUp(since!);
  const { edits, strangers, lacking } = locate([...found, ...named], map.files, { folder, repository });
  const commits = lacking.filter((revision) => /^[\da-f]{7,}$/.test(revision));
  if (commits.length > 0 && repository!.isShallow) return giveUp(commits[0]);
  for (const revision of lacking) {
    warn(`Git has no revision ${revision}, so the campaign's lines are taken for those of ${since ?? 'today'}.`);
  }

  const byText = editedRelations(strangers, new Map(fixed.map(({ relation, tests = [] }) => [relation, tests])));
  const edited = fixed
    .filter(({ relation, isEdited }) => isEdited ?? byText.includes(relation))
    .map(({ relation }) => relation);
  const isNewCode = ({ path, written }: ChangedFile): boolean =>
    written.ranges.length > 0 && isSource(path) && (!isAbsolute(path) || path.startsWith(folder + sep));
  const unknown = strangers
    .filter((file) => !TEST_FILE.test(shownPath(file.path)) && (named.includes(file) || isNewCode(file)))
    .map(({ path }) => shownPath(path));

  const names = [...new Set([...map.relations, ...fixed.map(({ relation }) => relation)])];
  const numberOf = new Map(names.map((name, number) => [name, number]));
  const [shares, total] = [names.map(() => 0), sum(fixed.map(({ faults }) => faults)) || 1];
  for (const { relation, faults } of fixed) shares[numberOf.get(relation)!] = faults / total;
  const places = edits.flatMap(placesOf);
  const elsewhere = unknown.length > 0 ? [{ from: 0, to: 0, sites: [] }] : [];
  const near = orderNear([...places, ...elsewhere], {
    order: fixed.map(({ relation }) => numberOf.get(relation)!),
    shares,
  });
  const order = [...near.order];

  const nearest = new Set(
    places.flatMap((place) =>
      nearestOf(
        place.sites.filter(({ kills }) => kills.length > 0),
        place,
      ),
    ),
  );
  const blind = edits.map(blindPlacesOf);
  const why =
    places.length + unknown.length > 0
      ? reasonFor(order[0], near.clues)
      : 'no code of the subject has changed, and it leads the fixed order';
  return {
    order: order.map((relation) => names[relation]),
    advice: {
      places: [...new Set(places.map(({ label }) => label))],
      reason:
        edited.length > 0
          ? `"${edited[0]}" is first: it was itself edited.`
          : `"${names[order[0]]}" ranks first: ${why}.`,
      edited,
      unreached: [...new Set(blind.flatMap(({ unreached }) => unreached))],
      unguarded: [...new Set(blind.flatMap(({ unguarded }) => unguarded))],
      unknown,
    },
    nearFaults: [...nearest].flatMap(({ kills }) => kills.map((killers) => killers.map((relation) => names[relation]))),
  };
}
