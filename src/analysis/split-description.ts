// Says in words how a split was made, and how far its result can be trusted.
import { membersOf } from './bit-set.js';
import type { Evaluation } from './results.js';
import { isMatchable, type Sides, type Split } from './splits.js';
import { plural } from './wording.js';

const differ = (configurations: Sides[], field: 'engine' | 'sources' | 'revision'): boolean =>
  configurations.every(({ learn, judge }) => learn.campaign[field] !== judge.campaign[field]);

function halves(configurations: Sides[]): string {
  const placed = [...new Set(configurations.map(({ judge }) => judge))].every(({ mutants, counted }) =>
    membersOf(counted).every((place) => mutants[place].line !== undefined),
  );
  const unit = placed
    ? 'all mutants of a line stay on one side'
    : 'where no line is known, a method or a run of neighbouring rows stays on one side, which may flatter the order';
  return `Orders are learned from half of an engine's mutants and judged on the other half; ${unit}.`;
}

export function describeSplit({ kind, configurations }: Split): Pick<Evaluation, 'strength' | 'splitDescription'> {
  const [engines, sources] = [differ(configurations, 'engine'), differ(configurations, 'sources')];
  const [{ learn, judge }] = configurations;
  const matchable = configurations.every(isMatchable);
  const less = matchable ? ', less those that repeat a change' : '';
  const method = {
    engine: () => `Orders are learned from one engine's mutants and judged on another's${less}.`,
    revision: () =>
      `Orders are learned at revision ${learn.campaign.revision} and judged on the mutants ${matchable ? 'that are new at' : 'of'} ${judge.campaign.revision}.`,
    location: () => halves(configurations),
    given: () =>
      `Orders are learned from campaign ${learn.campaign.id} and judged on the mutants of campaign ${judge.campaign.id}${less}.`,
  }[kind]();
  const later = differ(configurations, 'revision');
  const strength = !matchable ? 'weak' : engines && sources ? 'strong' : engines || later ? 'moderate' : 'weak';
  const shared = [!engines && 'an engine', !sources && 'a source set'].filter(Boolean).join(' and ');
  const reason = !matchable
    ? 'the mutants hold nothing to match on, such as a line and a change, so the sides may share any number of them'
    : `the sides share ${shared || 'neither engine nor source set'}`;
  const count = plural(configurations.length, 'configuration');
  return { strength, splitDescription: `${method} This is ${strength} evidence, from ${count}: ${reason}.` };
}
