// Builds the fault map of the campaigns that an order is learned from.
import { coveredFiles } from '../analysis/change/covered-runs.js';
import { markOf } from '../analysis/change/line-origins.js';
import { bySite, isReprinted, placesByFile, siteMaker, type Sighting } from '../analysis/change/sites.js';
import { groupBy } from '../analysis/duplicates/find.js';
import type { KillSets } from '../analysis/kill-sets.js';
import { memoized } from '../analysis/memoized.js';
import type { Pool } from '../analysis/pool.js';
import type { Campaign, Coverage } from '../model/campaign.js';
import type { FaultMap, MappedFile } from '../model/fault-map.js';
import { linesOf } from '../model/source-place.js';
import type { Db } from '../store/database.js';
import { readRunFacts } from '../store/run-facts.js';
import { readSources } from '../store/sources.js';
import { coverageFor } from './measurements.js';

export interface Learned {
  relations: string[];
  matrices: KillSets[];
  pool: Pool;
  /** The newest statement coverage. It speaks for the files that have no mutants. */
  coverages: (Coverage & { from: Campaign })[];
}

export function faultMapOf(db: Db, { relations, matrices, pool, coverages }: Learned): FaultMap {
  const memberOf = (matrix: KillSets, place: number): number => pool.changeOf[matrices.indexOf(matrix)][place];
  const makeSite = siteMaker({ relations, sets: pool.sets, memberOf });
  const sourcesOf = memoized((id: number) => readSources(db, id));
  const originOf = (campaigns: Campaign[]): Pick<MappedFile, 'revision' | 'folder'> => ({
    revision: campaigns[0].revision,
    folder: campaigns.flatMap(({ id }) => readRunFacts(db, id)?.folder ?? [])[0],
  });
  const marksOf = (campaigns: Campaign[], file: string): string[] | undefined => {
    const [text] = campaigns.flatMap(({ id }) => sourcesOf(id).get(file) ?? []);
    return text === undefined ? undefined : linesOf(text, file).map(markOf);
  };

  const groups = groupBy(matrices, (matrix) => `${matrix.campaign.revision} ${isReprinted(matrix)}`);
  const mutated = [...groups.values()].flatMap((group) => {
    const campaigns = group.map(({ campaign }) => campaign);
    const reprinted = isReprinted(group[0]);
    const origin = { ...originOf(campaigns), ...(reprinted && { reprinted }) };
    const places = group.map(placesByFile);
    const covered = memoized(() => {
      const own = reprinted ? [] : campaigns.flatMap((campaign) => coverageFor(db, campaign, 'statement') ?? []);
      return coveredFiles(relations, own);
    });
    return [...new Set(places.flatMap((byFile) => [...byFile.keys()]))].map((file): MappedFile => {
      const sightings = (): Sighting[] =>
        group.flatMap((matrix, i) => places[i].get(file)?.map((place): Sighting => [matrix, place]) ?? []);
      const read: MappedFile['read'] = () => ({
        sites: bySite(sightings()).map(makeSite),
        covered: covered(undefined).runsIn(file),
        marks: reprinted ? undefined : marksOf(campaigns, file),
      });
      return { file, ...origin, read };
    });
  });

  const newest = coveredFiles(relations, coverages);
  const measured = coverages.map(({ from }) => from);
  const known = new Set(mutated.map(({ file }) => newest.nameOf(file)));
  const unmutated = newest.names
    .filter((file) => !known.has(file))
    .map((file): MappedFile => {
      const read: MappedFile['read'] = () => ({
        sites: [],
        covered: newest.runsIn(file),
        marks: marksOf(measured, file),
      });
      return { file, ...originOf(measured), read };
    });
  return {
    relations,
    files: [...mutated, ...unmutated].sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file)),
  };
}
