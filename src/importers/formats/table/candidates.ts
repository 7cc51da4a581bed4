// Sorts the columns of a wide table by what their cells hold: verdicts, numbers or neither.
import { factOf } from './facts.js';
import { marksOf, type Column, type Grid } from './grid.js';
import { countsUp } from './header.js';
import { isAmount, isUsualKill, isYesOrNo, markOf, markTest, statusOf, usualOutcome } from './marks.js';
import { inputColumns, isIndexHead, looksLikeRelation } from './names.js';
import type { TableOptions } from './options.js';
import { isMeasure, sideMeasureTest } from './summary-names.js';

/** A column of marks with a slip in it counts as marks, so that the slip is reported and the column not lost. */
function contentOf(
  column: Column,
  isMark: (mark: string) => boolean,
  killMarks: string[] = [],
): 'marks' | 'numbers' | 'text' {
  const marks = marksOf(column);
  const cells = (test: (mark: string) => boolean): number =>
    marks.filter(test).reduce((sum, mark) => sum + column.tally.get(mark)!, 0);
  if (marks.length > 0 && marks.every(statusOf) && !looksLikeRelation(column.name)) return 'text';
  if (marks.every(isMark)) return 'marks';
  if (marks.every((mark) => isMark(mark) || isAmount(mark) || /^-?[\d.,]+ ?%?$/.test(mark))) return 'numbers';
  const isOfChosen = marks.length <= 2 && killMarks.some((mark) => mark !== '' && column.tally.has(markOf(mark)));
  const hasOneSlip = marks.filter((mark) => !isMark(mark)).length === 1 && marks.some(isYesOrNo);
  return isOfChosen || hasOneSlip || 2 * cells(isMark) >= cells(() => true) || looksLikeRelation(column.name)
    ? 'marks'
    : 'text';
}

/** A relation may be named "line" or "path": then it holds kills and survivals, and nothing else. */
function describesMutants(column: Column): boolean {
  const [fact, marks] = [factOf(column.name), marksOf(column)];
  if (fact === undefined || fact === 'original' || fact === 'replacement') return fact !== undefined;
  const hasSurvival = column.tally.has('') || marks.some((mark) => usualOutcome(mark) === 'held');
  return !(marks.every(usualOutcome) && marks.some(isUsualKill) && hasSurvival);
}

/** The columns whose cells are verdicts or counts, unless their heads say that they are something else. */
export function candidatesOf(
  grid: Grid,
  all: Column[],
  { killMarks }: TableOptions,
): { marked: Column[]; counted: Column[] } {
  const isRowNumbers = ({ name, index }: Column): boolean =>
    isIndexHead(name) &&
    (index < grid.nameColumn || grid.rows.length > 2) &&
    countsUp(grid.rows.map(({ cells }) => cells[index] ?? ''));
  const isRuns = ({ name }: Column): boolean => grid.runs !== undefined && inputColumns([name]).length > 0;
  const isSideMeasure = sideMeasureTest(all.map(({ name }) => name));
  // A key or a note stands beside the table, beyond an empty column.
  const gap = all.findLastIndex(({ name }) => name !== '') + 1;
  const open = all
    .slice(0, gap < all.length && marksOf(all[gap]).length === 0 ? gap : undefined)
    .filter((column) => column.name !== '' || marksOf(column).length > 0)
    .filter((column) => !describesMutants(column) && !isRowNumbers(column) && !isRuns(column))
    .filter(({ name }) => !isSideMeasure(name));
  const usual = markTest(killMarks);
  // The user's own word for a survival stands beside their word for a kill, and may fill a column by itself.
  const partners = new Set(
    open
      .filter((column) => killMarks && contentOf(column, usual, killMarks) === 'marks' && marksOf(column).length === 2)
      .flatMap(marksOf),
  );
  const isMark = (mark: string): boolean => usual(mark) || partners.has(mark);
  const holding = (content: string): Column[] =>
    open.filter((column) => contentOf(column, isMark, killMarks) === content);
  return {
    marked: holding('marks'),
    counted: holding('numbers').filter(({ name }) => name !== '' && !isMeasure(name)),
  };
}
