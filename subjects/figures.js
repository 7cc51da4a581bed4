// The rows of docs/results.md, from what `evaluate --json` prints.

const percent = (value) => (value === null ? '-' : value.toFixed(1));

/** `killed` holds the number of `killers` of each killed mutant, once a campaign. */
export function figures({ campaigns, comparisons, average, relations, verdict }, killed) {
  const pair = (strategy, against) => comparisons.filter((c) => c.strategy === strategy && c.against === against);
  const firstThree = (strategy, cell) => pair(strategy, 'random').slice(0, 3).map(cell).join(', ');
  const strongest = relations.reduce((a, b) => (b.kills > a.kills ? b : a));
  const killedBy = (count) => `${killed.filter(({ killers }) => killers === count).length} of ${killed.length}`;
  const effectiveSizes = (threshold) =>
    ['fault', 'random'].map((strategy) => average.strategies[strategy].effectiveSize[threshold]).join(', ');
  const byCampaign = (field) => campaigns.map(({ funnel }) => funnel[field]).join(', ');
  return [
    ['mutants generated, by campaign', byCampaign('generated')],
    ['mutants counted, by campaign', byCampaign('counted')],
    ...['fault', 'statement', 'branch'].map((strategy) => [
      `${strategy} over random at sizes 1, 2, 3 (%)`,
      firstThree(strategy, ({ improvement }) => percent(improvement)),
    ]),
    ['fault over random, Holm-adjusted p', firstThree('fault', ({ pAdjusted }) => pAdjusted.toPrecision(2))],
    ['optimal over fault, largest (%)', percent(Math.max(...pair('optimal', 'fault').map((c) => c.improvement)))],
    ['effective size at 5%: fault, random', effectiveSizes('5')],
    ['effective size at 2.5%: fault, random', effectiveSizes('2.5')],
    ['time to detect saved (%)', percent(verdict.timeToDetectSaved)],
    ['strongest relation (%)', `${strongest.relation}, ${percent(strongest.killRate)}`],
    ['APFD: fault, random', `${verdict.apfd.toFixed(3)}, ${verdict.randomApfd.toFixed(3)}`],
    ['beats random', `${verdict.beatsRandom ? 'yes' : 'no'}, p = ${verdict.p.toPrecision(2)}`],
    ['killed mutants that fail every relation', killedBy(relations.length)],
    ['killed mutants that fail one relation', killedBy(1)],
  ];
}
