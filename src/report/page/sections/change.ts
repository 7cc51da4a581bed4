// What is gained by ordering the relations for the lines that have changed.
import type { Findings } from '../../../analysis/findings.js';
import type { RankScore } from '../../../analysis/results.js';
import { element, hint, lead, type Child } from '../dom.js';
import { percent, whole } from '../format.js';
import { table, type Column } from '../table.js';

type Row = RankScore & { name: string };

const SIZES = [1, 2, 3];

export function change({ evaluation }: Findings): Child {
  if ('missing' in evaluation)
    return hint('These scores need held-out mutants. The verdict says what would give them.');
  if (!evaluation.change)
    return hint('These scores need held-out mutants whose lines can be compared with known ones.');
  const { mutants, fault, onePlace, threePlaces } = evaluation.change;
  const rows: Row[] = [
    { ...fault, name: 'The recommended order' },
    { ...onePlace, name: 'By the change, one place' },
    { ...threePlaces, name: 'By the change, three places' },
  ];
  const caught = (size: number): Column<Row> => ({
    head: `Caught by the first ${size}`,
    detail: size > 1,
    cell: ({ detection }) => percent(detection[size - 1]),
  });
  const columns: Column<Row>[] = [
    { head: 'Order', text: true, cell: ({ name }) => name },
    { head: 'Relations until a catch', cell: ({ meanRank }) => meanRank.toFixed(2) },
    ...SIZES.filter((size) => size < fault.detection.length).map(caught),
    { head: 'APFD', detail: true, cell: ({ apfd }) => apfd.toFixed(3) },
  ];
  return [
    element(
      'p',
      { class: 'finding' },
      `Ordered for the changed line, a fault is caught after ${onePlace.meanRank.toFixed(2)} relations on average. ` +
        `The recommended order takes ${fault.meanRank.toFixed(2)}.`,
    ),
    table('Scores by the change', columns, rows),
    lead(
      '`check --since REF` runs first the relations that catch faults near the lines that you changed. Here the change ' +
        'is the line of a held-out mutant, alone or among two innocent places, and no mutant of those lines is learned ' +
        `from. The shares are of the held-out faults that any relation catches (${whole(mutants)} judged), so they do ` +
        'not compare with the curves above.',
    ),
  ];
}
