// What the stored checks of a subject teach: real faults, and times for relations that no campaign has timed.
import { realFaultsOf } from '../analysis/real-faults.js';
import type { Observation } from '../model/check-report.js';
import { signedOnce, type Signed } from '../model/renames.js';
import { listCampaigns } from '../store/campaigns.js';
import { readChecks } from '../store/checks.js';
import type { Db } from '../store/database.js';
import { readRelationFacts, readRunFacts } from '../store/run-facts.js';

export interface CheckHistory {
  /** For each real fault, the relations that it violated. */
  faults: string[][];
  /** Each relation's time when it last held, by source set. */
  timesMs: Map<string, Map<string, number>>;
  /** The relations that were violated when they were last checked. */
  violated: string[];
}

/** A campaign is stored only when every relation holds on the unmutated subject. */
function baselinesOf(db: Db, subject: string): Observation[] {
  return listCampaigns(db, { subject }).flatMap(({ id, sources }) => {
    const signatures = readRunFacts(db, id)?.signatures;
    if (!signatures) return [];
    return [...readRelationFacts(db, id)].map(([relation, { signature }]): Observation => {
      return { relation, signature, sources, outcome: 'held', symptom: null, ...signatures };
    });
  });
}

/** Relations go by the names that their signatures have in `present`. */
export function checkHistory(db: Db, subject: string, present: Signed): CheckHistory {
  const checks = readChecks(db, subject);
  const names = signedOnce(present);
  const nameOf = ({ relation, signature }: Observation): string => (signature && names.get(signature)) || relation;
  const timesMs: CheckHistory['timesMs'] = new Map();
  const violated = new Map<string, string | undefined>();
  for (const seen of checks) {
    const name = nameOf(seen);
    if (seen.outcome === 'held') timesMs.set(name, (timesMs.get(name) ?? new Map()).set(seen.sources, seen.timeMs));
    violated.set(JSON.stringify([name, seen.sources]), seen.outcome === 'violated' ? name : undefined);
  }
  const bugs = checks.some(({ outcome }) => outcome === 'violated')
    ? realFaultsOf(checks, baselinesOf(db, subject))
    : [];
  return {
    faults: bugs.map((bug) => [...new Set(bug.map(nameOf))]),
    timesMs,
    violated: [...new Set(violated.values())].filter((name) => name !== undefined),
  };
}
