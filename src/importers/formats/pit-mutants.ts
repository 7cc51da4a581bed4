// What PIT's XML and CSV reports have in common: statuses, and the identity of a mutant.
import type { Mutant, MutantStatus } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import { detached, type Reading } from '../input/text.js';
import { javaFile, keyMaker, type Report, type ReportedMutant } from '../report.js';
import { count, quoted } from '../wording.js';

export const FIRST_KILLER =
  'PIT names only the first test that killed each mutant. Run it with fullMutationMatrix=true and outputFormats=XML, and import mutations.xml.';

const STATUSES = new Map<string, MutantStatus>([
  ['KILLED', 'killed'],
  ['SURVIVED', 'survived'],
  ['NO_COVERAGE', 'uncovered'],
  ['TIMED_OUT', 'timeout'],
  ['MEMORY_ERROR', 'crashed'],
  ['RUN_ERROR', 'crashed'],
  ['NON_VIABLE', 'nonviable'],
  ['EQUIVALENT', 'equivalent'],
  ['NOT_STARTED', 'not-run'],
  ['STARTED', 'not-run'],
]);

export interface PitMutation {
  sourceFile?: string;
  className: string;
  method: string;
  descriptor?: string;
  line: number;
  mutator: string;
  /** The instruction's position in its method. */
  index?: number;
  description?: string;
}

/** The compiler moves a lambda's body to a method such as `lambda$outer$0`. */
function enclosingMethod(method: string): string {
  const outer = /^lambda\$(.+)\$\d+$/.exec(method)?.[1] ?? method;
  return outer === 'new' ? '<init>' : outer === 'static' ? '<clinit>' : outer;
}

const compareText = (a = '', b = ''): number => (a === b ? 0 : a < b ? -1 : 1);

/** Sorts the mutations, and gives each its mutant. A key depends on the equal mutations that come before it. */
export function namePitMutations<T extends PitMutation>(mutations: T[]): [Mutant, T][] {
  const sorted = mutations.toSorted(
    (a, b) =>
      compareText(a.className, b.className) ||
      a.line - b.line ||
      compareText(a.method, b.method) ||
      compareText(a.descriptor, b.descriptor) ||
      (a.index ?? 0) - (b.index ?? 0) ||
      compareText(a.mutator, b.mutator),
  );
  const keyOf = keyMaker();
  return sorted.map((mutation) => {
    const { className, method, descriptor, line, mutator, description, sourceFile } = mutation;
    const operator = mutator.replace(/^(?:[a-z]\w*\.)+(?=[A-Z])/, '');
    const mutant = {
      key: keyOf('pit', className, method, descriptor, operator, description),
      file: javaFile(className, sourceFile === 'unknown_source' ? undefined : sourceFile || undefined),
      className,
      method: enclosingMethod(method),
      line: line > 0 ? line : undefined,
      operator,
      description,
    };
    return [mutant, mutation];
  });
}

/** Collects a report's mutants, which can be named only when all are known: PIT writes them in no fixed order. */
export class PitMutants {
  private readonly rows = new Map<PitMutation, Omit<ReportedMutant, 'mutant'>>();
  private readonly texts = new Map<string, string>();
  private readonly totals = new Map<MutantStatus, number>();

  constructor(private readonly report: Report) {}

  statusOf(text: string, line: number): MutantStatus {
    const status = STATUSES.get(text.trim().toUpperCase());
    if (status) return status;
    throw new UserError(`${quoted(text)} is no status of PIT`, {
      file: this.report.file,
      line,
      cure: 'Import the file as PIT wrote it.',
    });
  }

  /** One copy of each text, however many mutants repeat it. */
  share<Text extends string | undefined>(text: Text): Text {
    if (text === undefined) return text;
    let copy = this.texts.get(text);
    if (copy === undefined) this.texts.set((copy = detached(text)), copy);
    return copy as Text;
  }

  add(mutation: PitMutation, row: Omit<ReportedMutant, 'mutant'> & { status: MutantStatus }, hasKiller: boolean): void {
    this.totals.set(row.status, (this.totals.get(row.status) ?? 0) + 1);
    this.rows.set(mutation, hasKiller && row.status === 'killed' ? { ...row, status: undefined } : row);
  }

  finish({ inform }: Reading): Report {
    const { report, rows, totals } = this;
    report.ordered = false;
    for (const [mutant, mutation] of namePitMutations([...rows.keys()])) {
      const { verdicts, others, status } = rows.get(mutation)!;
      mutant.file = this.share(mutant.file);
      report.mutants.push({ mutant, verdicts, others, status });
    }

    const total = (status: MutantStatus): number => totals.get(status) ?? 0;
    if (total('not-run') > 0) {
      report.gaps.add(`PIT did not run ${count(total('not-run'), 'mutant')}. Let it finish, with dryRun=false.`);
    }
    const others = total('timeout') + total('crashed') + total('nonviable') + total('equivalent');
    if (others > 0) {
      inform(
        `${report.file}: PIT counts ${total('killed') + others} of ${count(rows.size, 'mutant')} as detected: ` +
          `${total('killed')} killed, ${total('timeout')} timed out and ${others - total('timeout')} with errors or equivalent. ` +
          'It keeps no verdicts of tests for the last two groups, so their cells are unknown.',
      );
    }
    return report;
  }
}
