// Tells the relations of a wide table from the columns that sum them up or remark on the mutants.
import type { UserError } from '../../../model/user-error.js';
import type { Reading } from '../../input/text.js';
import { quoted } from '../../wording.js';
import { candidatesOf } from './candidates.js';
import { marksOf, namesOf, nounOf, refusal, type Column, type Grid } from './grid.js';
import { isAmount, isCount, markTest } from './marks.js';
import { looksLikeRelation, outsiderTest } from './names.js';
import type { TableOptions } from './options.js';
import { killersAmong, summaryTest } from './summaries.js';
import { hasKillAffix, isSummaryName, partsOf, summarySign } from './summary-names.js';

/** With fewer killed mutants, one relation kills them all by chance too often to doubt it. */
const KILLS_TO_DOUBT = 8;

interface Guess {
  grid: Grid;
  options: TableOptions;
  /** The refusal for a column that the table leaves in doubt. */
  ask(column: Column, doubt: string): UserError;
}

/** The columns whose names raise no doubt. Several with an affix such as `killed_by_` vouch for each other. */
function plainColumns(marked: Column[]): Column[] {
  const unsuspected = marked.filter(({ name }) => name !== '' && !summarySign(name));
  const affixed = marked.filter(({ name }) => hasKillAffix(name) && !isSummaryName(name));
  return [...new Set([...unsuspected, ...(affixed.length > 1 || unsuspected.length === 0 ? affixed : [])])];
}

/** Numbers may count violations, and leaving such a column out would lose the best relation. */
function refuseCounts({ grid, options, ask }: Guess, counted: Column[], plain: Column[]): void {
  const [sumsUp, isMark] = [summaryTest(grid, plain, options), markTest()];
  for (const column of counted) {
    const { name, index, tally } = column;
    const isAmongThem = plain.some((other) => other.index < index) && plain.some((other) => other.index > index);
    const isWhole = marksOf(column).every((mark) => isCount(mark) || isMark(mark));
    const mayCount =
      marksOf(column).every((mark) => isAmount(mark) || isMark(mark)) &&
      (isAmongThem || plain.length === 0 || (isWhole && (tally.has('0') || tally.has(''))));
    if (isSummaryName(name) || (!looksLikeRelation(name) && (!mayCount || sumsUp(column) === 'count'))) continue;
    throw ask(column, 'holds numbers other than 0 and 1, which may be counts of violations or something else');
  }
}

/** Without `MR1 or MR2`, if that is all it holds. */
function withoutUnions({ grid, options }: Guess, columns: Column[]): Column[] {
  const names = columns.map(({ name }) => name);
  return columns.filter((column) => {
    const parts = partsOf(column.name, names).map((part) => columns[names.indexOf(part)]);
    return summaryTest(grid, parts, options)(column) !== 'any';
  });
}

/** Beside `MR1` and `MR2`, a column without a number is a summary if its cells agree, and doubtful otherwise. */
function withoutOutsiders({ grid, options, ask }: Guess, columns: Column[]): Column[] {
  const isOutsider = outsiderTest(columns.map(({ name }) => name));
  const family = columns.filter(({ name }) => !isOutsider(name) || looksLikeRelation(name));
  // Not so beside `rotate90` and `rotate180`.
  const isSerial = family.every(({ name }) => looksLikeRelation(name) || /^\p{L}{0,2}[ _-]?\d+$/u.test(name));
  if (!isSerial || family.length === columns.length) return columns;
  const sumsUp = summaryTest(grid, family, options);
  const odd = columns.find((column) => !family.includes(column) && marksOf(column).length > 0 && !sumsUp(column));
  if (odd) throw ask(odd, `is named unlike ${quoted(family[0].name)}, so it may be no relation`);
  return family;
}

/** A summary under a name of the user's own stands at an edge. A relation that is as good as all others may too. */
function doubtEdges({ grid, options, ask }: Guess, relations: Column[], { warn }: Reading): void {
  const kills = (column: Column): number => killersAmong(grid, [column], relations, options).filter(Boolean).length;
  for (const edge of relations.length > 2 ? [relations.at(-1)!, relations[0]] : []) {
    const others = relations.filter((column) => column !== edge);
    if (looksLikeRelation(edge.name) || /\d$/.test(edge.name)) continue;
    if (summaryTest(grid, others, options)(edge) !== 'any') continue;
    const own = kills(edge);
    if (own === 0 || others.some((column) => kills(column) === own)) continue;
    const doubt = 'kills exactly what the others kill together, so it may only sum them up';
    if (own >= KILLS_TO_DOUBT) throw ask(edge, doubt);
    warn(`${grid.file}: ${quoted(edge.name)} ${doubt}. If it does, leave it out with --columns.`);
  }
}

export function guessColumns(grid: Grid, all: Column[], options: TableOptions, reading: Reading): Column[] {
  const { marked, counted } = candidatesOf(grid, all, options);
  const ask = (column: Column, doubt: string): UserError => {
    const choices = namesOf([...marked, ...counted].sort((a, b) => a.index - b.index));
    const cause = `${nounOf(grid)} ${quoted(column.name)} ${doubt}`;
    return refusal(grid, column, cause, `Name the relations with --columns, from: ${choices}.`);
  };
  const guess = { grid, options, ask };
  const named = plainColumns(marked);
  refuseCounts(guess, counted, named);
  const plain = new Set(withoutOutsiders(guess, withoutUnions(guess, named)));
  const sumsUp = summaryTest(grid, [...plain], options);
  const isNamed = new Set(named);
  const relations = marked.filter((column) => {
    if (isNamed.has(column)) return plain.has(column);
    const sign = summarySign(column.name);
    if (sign === 'surely' || (column.name === '' ? sumsUp(column) === 'any' : sumsUp(column))) return false;
    if (column.name === '') {
      const cause = `${nounOf(grid)} ${column.index + 1} holds verdicts and has no name`;
      throw refusal(grid, column, cause, 'Name it, or pick the others with --columns.');
    }
    if (sign === 'partly') throw ask(column, 'may be a relation, or a remark on the mutants');
    return true;
  });
  const hasSummary = marked.some((column) => !plain.has(column) && sumsUp(column) === 'any');
  if (!hasSummary) doubtEdges(guess, relations, reading);
  return withoutOutsiders(guess, relations);
}
