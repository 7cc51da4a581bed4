// Gives PIT's mutations the keys and fields that an import of PIT's report would give them.
import { PitMutants, type PitMutation } from '../../importers/formats/pit-mutants.js';
import { Report } from '../../importers/report.js';
import type { Mutant } from '../../model/campaign.js';

/** In the order of an import. */
export function namePitMutations<T extends PitMutation>(mutations: T[]): [Mutant, T][] {
  const collected = new PitMutants(new Report(''));
  mutations.forEach((mutation, i) =>
    collected.add(mutation, { verdicts: [i], others: 'unknown', status: 'survived' }, false),
  );
  const { mutants } = collected.finish({ warn() {}, inform() {} });
  return mutants.map(({ mutant, verdicts: [i] }) => [mutant, mutations[i]]);
}
