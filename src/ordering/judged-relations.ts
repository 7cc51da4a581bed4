// Settles which relations an evaluation orders.
import { relationsWithHistory, type KillSets } from '../analysis/kill-sets.js';
import { someNames } from '../analysis/wording.js';
import { UserError } from '../model/user-error.js';

/** The work grows with the square of the relations. */
const MOST_RELATIONS = 2000;

interface JudgedRelations {
  relations: string[];
  warnings: string[];
}

/** The relations that all campaigns have, and a warning of those left out. */
function commonRelations(matrices: KillSets[], mayDiffer: boolean): JudgedRelations {
  const all = [...new Set(matrices.flatMap(({ kills }) => [...kills.keys()]))];
  const relations = all.filter((name) => matrices.every(({ kills }) => kills.has(name)));
  if (all.length < 2) {
    throw new UserError(`an order needs two relations, and campaign ${matrices[0].campaign.id} has ${all.length}`, {
      cure:
        matrices[0].campaign.origin === 'run'
          ? 'Add a relation, and use `morphrank run` again.'
          : 'Add a relation, or import the report again with a finer --relation-per.',
    });
  }
  if (relations.length > MOST_RELATIONS) {
    throw new UserError(`evaluate takes up to ${MOST_RELATIONS} relations, and there are ${relations.length}`, {
      cure: 'Import the report again with --relation-per class or --relation-pattern.',
    });
  }
  const lacks = matrices.flatMap(({ campaign, kills }) => {
    const missing = all.filter((name) => !kills.has(name));
    return missing.length > 0 ? `campaign ${campaign.id} lacks ${someNames(missing)}` : [];
  });
  if (lacks.length === 0) return { relations, warnings: [] };
  if (mayDiffer && relations.length >= 2) {
    const warning = `Only the ${relations.length} relations that all campaigns have are judged: ${lacks.join('; ')}.`;
    return { relations, warnings: [warning] };
  }
  const repair = matrices.every(({ campaign }) => campaign.origin === 'run')
    ? 'Use `morphrank run` again with all engines and source sets'
    : 'Give them the same names by importing again with --relation-map or --relation-pattern';
  const other = relations.length >= 2 ? `judge the ${relations.length} in common with --shared-relations` : undefined;
  throw new UserError(`the relations do not match: ${lacks.join('; ')}`, {
    cure: `${repair}, or ${other ?? 'judge one campaign alone with --campaign ID'}.`,
  });
}

/** A relation without a single verdict would seem to kill nothing, so it is left out. */
export function judgedRelations(matrices: KillSets[], mayDiffer: boolean): JudgedRelations {
  const common = commonRelations(matrices, mayDiffer);
  const known = matrices.filter(({ mutants }) => mutants.length > 0).map((one) => new Set(relationsWithHistory(one)));
  const unknown = common.relations.filter((name) => known.some((names) => !names.has(name)));
  if (unknown.length === 0) return common;
  const relations = common.relations.filter((name) => !unknown.includes(name));
  const cause = `a campaign has no verdict at all for ${someNames(unknown)}`;
  if (relations.length >= 2)
    return { relations, warnings: [...common.warnings, `Some relations are left out: ${cause}.`] };
  throw new UserError(`an order needs two relations, and ${cause}`, {
    cure: 'Make them pass on the unmutated subject, and make a full matrix again.',
  });
}
