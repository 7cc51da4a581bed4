// Where the relations are blind: a summary for each function and file, which leads into the source.
import { caughtShare, caughtText, spotsOf, tallyOf, type Spot, type Standing } from '../../../analysis/blind-spots.js';
import type { Findings } from '../../../analysis/findings.js';
import { mergeSourceSets } from '../../../analysis/merged-mutants.js';
import { mutatedFiles, type MutatedFile } from '../../../analysis/mutated-files.js';
import { percent } from '../../../analysis/wording.js';
import { element, hint, lead, type Child } from '../dom.js';
import { known, whole } from '../format.js';
import type { RelationNames } from '../relation-names.js';
import { sourceDialog } from '../source/source-dialog.js';
import { standingBar, standingKey } from '../standings.js';
import { table, type Column } from '../table.js';

const ROWS = 8;
/** The standings that tell of the relations, in the order of the columns. */
const TELLING: Standing[] = ['escaped', 'caught', 'unreached'];

function spotTable(unit: 'File' | 'Function', spots: Spot[], open: (spot: Spot) => void): Child {
  const size = ({ tally }: Spot): number => TELLING.reduce((sum, standing) => sum + tally[standing], 0);
  const largest = spots.reduce((most, spot) => Math.max(most, size(spot)), 1);
  const severalFiles = spots.some(({ file }) => file !== spots[0].file);
  const name = (spot: Spot): Child => {
    const text = unit === 'File' ? spot.file || '(no file named)' : (spot.function ?? '(top level)');
    const link = element('button', { type: 'button', class: 'link', click: () => open(spot) }, text);
    const file = element('span', { class: 'file', title: spot.file }, spot.file.replace(/^.*\//, ''));
    // A Java method is named with its class, which says the file.
    const isPlain = unit === 'File' || !severalFiles || (spot.function && spot.mutants[0].mutant.className);
    return [link, !isPlain && [' ', file]];
  };
  const columns: Column<Spot>[] = [
    { head: unit, text: true, cell: name },
    { head: 'Escaped', cell: ({ tally }) => element(tally.escaped > 0 ? 'strong' : 'span', {}, whole(tally.escaped)) },
    { head: 'Caught', cell: ({ tally }) => whole(tally.caught) },
    { head: 'Unreached', cell: ({ tally }) => whole(tally.unreached) },
    { head: 'Share caught', cell: ({ tally }) => known(caughtShare(tally), percent) },
    {
      head: 'Mutants',
      text: true,
      detail: true,
      cell: (spot) => standingBar(spot.tally, TELLING, (100 * size(spot)) / largest),
    },
  ];
  const title = `By ${unit.toLowerCase()}`;
  return [element('h3', {}, title), element('div', { class: 'spots' }, table(title, columns, spots, { limit: ROWS }))];
}

function missingSources({ sources, matrices }: Findings, files: MutatedFile[]): Child {
  if (sources === null) return hint('This page holds no source code: it was written with `--no-source`.');
  const missing = files.filter(({ text }) => text === undefined).length;
  if (missing === 0) return null;
  const state =
    missing === files.length
      ? 'The store has no sources for these campaigns, so mutants are listed and not shown in their place.'
      : `The store has no sources for ${whole(missing)} of the ${whole(files.length)} files.`;
  const origins = new Set(matrices.map(({ campaign }) => campaign.origin === 'run'));
  const cures = [
    origins.has(true) && '`morphrank run` keeps the sources that it finds.',
    origins.has(false) && '`morphrank import` keeps them when it is run in the folder of the code that was mutated.',
  ];
  return hint([state, ...cures].filter(Boolean).join(' '));
}

export function blindSpots(findings: Findings, names: RelationNames): Child {
  const mutants = mergeSourceSets(findings.matrices);
  if (mutants.length === 0) return hint('There are no mutants. `morphrank run` or `morphrank import` gives some.');
  const tally = tallyOf(mutants);
  const files = mutatedFiles(mutants, findings.sources ?? []);
  const dialog = sourceDialog(files, names);
  const [byFile, byFunction] = [spotsOf(mutants, 'file'), spotsOf(mutants, 'function')];
  const placed = byFile.some(({ file }) => file !== '');
  const partial = findings.matrices.filter(({ campaign }) => campaign.scope !== 'full' || !campaign.complete);
  const { prioritization: order } = findings;
  const leftOut = !('missing' in order) && order.campaigns.some(({ pool }) => pool?.unreached);
  return [
    element('p', { class: 'finding' }, caughtText(tally, whole)),
    standingBar(tally),
    standingKey(tally),
    lead(
      'An escaped mutant is a fault that every relation lets through, so it shows what the next relation should say. ' +
        'An unreached one calls for another source input. Choose a name to see its mutants.' +
        (partial.length > 0 ? ' The campaigns are partial or incomplete, and so are these counts.' : '') +
        (leftOut ? ' Mutants that were known to be unreached were left out; the funnel counts them.' : ''),
    ),
    placed ? missingSources(findings, files) : hint('The report names no files, so there are no sources to show.'),
    byFunction.some((spot) => spot.function !== null) && spotTable('Function', byFunction, dialog.show),
    spotTable('File', byFile, dialog.show),
    dialog.node,
  ];
}
