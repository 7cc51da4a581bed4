// Runs a stored mutant again on today's code, to find an input on which its output differs.
import { existsSync } from 'node:fs';
import type { MergedMutant } from '../analysis/merged-mutants.js';
import type { Campaign, Mutant } from '../model/campaign.js';
import type { Example } from '../model/explanation.js';
import { isSameCommit } from '../model/revision.js';
import { isSameText, type CampaignSource } from '../model/source-place.js';
import { UserError } from '../model/user-error.js';
import { findSuite } from '../runners/find-suite.js';
import { openRunner } from '../runners/open-runner.js';
import type { Runner, RunnerOptions } from '../runners/runner.js';
import type { Db } from '../store/database.js';
import { readRunFacts } from '../store/run-facts.js';
import { readLaunch } from '../store/sources.js';

export interface ReplayOptions extends Pick<RunnerOptions, 'mutants' | 'onStage' | 'onWarning'> {
  /** Default: the one that the campaign ran, or else the only one in `folder`. */
  suite?: string;
  /** The project's. */
  folder: string;
}

export interface StoredMutant {
  merged: MergedMutant;
  /** One a source set. */
  campaigns: Campaign[];
  sources: CampaignSource[];
}

export interface Replay {
  movedOn?: boolean;
  /** The mutant and its file as they are now. */
  today?: { mutant: Mutant; text: string };
  example?: Example;
  notes: string[];
}

const SUITE = /\.[cm]?[jt]sx?$/;
const NO_OUTPUTS = 'No input is shown: the inputs and outputs of JUnit tests cannot be seen.';

/** The revision is the last resort, since a commit that touches no code changes it too. */
async function hasMovedOn(db: Db, runner: Runner, { campaigns: [campaign], sources }: StoredMutant): Promise<boolean> {
  if (sources.some(({ file, text }) => !isSameText(text, runner.sourceOf(file)?.text))) return true;
  const then = readRunFacts(db, campaign.id)?.signatures;
  if (then) return then.subject !== (await runner.signatures()).subject;
  const revision = await runner.revision();
  return sources.length === 0 && revision !== campaign.revision && !isSameCommit(revision, campaign.revision);
}

async function replayOn(db: Db, runner: Runner, stored: StoredMutant): Promise<Replay> {
  const { merged, campaigns } = stored;
  const { name, file, sets: known } = runner.subject;
  const [{ subject, id }] = campaigns;
  if (name !== subject) {
    throw new UserError(`this is the suite of "${name}", not of "${subject}"`, {
      file,
      cure: 'Name that with --suite.',
    });
  }
  const mutant = (await runner.mutants(merged.engine)).find(({ key }) => key === merged.mutant.key);
  const movedOn = !mutant || (await hasMovedOn(db, runner, stored));
  if (!mutant) return { movedOn, notes: ["No input is shown: today's code no longer has this mutant."] };
  const source = mutant.file === undefined ? undefined : runner.sourceOf(mutant.file);
  const today = source && { mutant, text: source.text };
  if (!runner.difference)
    return { movedOn, today, notes: ['No input is shown: the outputs of this subject cannot be seen.'] };

  const sets = campaigns.map(({ sources }) => sources).filter((set) => known.includes(set));
  const example = await runner.difference(mutant, sets.length > 0 ? sets : known);
  const harness = readRunFacts(db, id)?.signatures.harness;
  const isOtherSuite = harness !== undefined && harness !== (await runner.signatures()).harness;
  const notes = [
    movedOn && "The mutant was run again on today's code.",
    isOtherSuite && 'The suite has been edited since, and its source inputs may be others.',
    !example && 'It changes the output of no source input.',
    !example && merged.changed && !movedOn && 'It shows only on the follow-up inputs that relations make from them.',
  ];
  return { movedOn, today, example, notes: notes.filter((note) => typeof note === 'string') };
}

/** What is stored is worth showing even when the subject cannot be run, so only a suite that the user named must open. */
export async function replayMutant(db: Db, stored: StoredMutant, options: ReplayOptions): Promise<Replay> {
  const [{ id, origin, engine }] = stored.campaigns;
  if (origin !== 'run') return { notes: ['No input is shown: an imported campaign cannot be run again.'] };
  const launch = readLaunch(db, id);
  if (launch && !SUITE.test(launch.suite)) return { notes: [NO_OUTPUTS] };
  const { folder, suite, mutants = launch?.mutants, onStage, onWarning } = options;
  let runner: Runner | undefined;
  try {
    const file = await findSuite(suite ?? (launch && existsSync(launch.suite) ? launch.suite : folder));
    if (!SUITE.test(file)) throw new UserError('this is no suite', { file, cure: 'Name one with --suite.' });
    const opening = { seed: launch?.seed, engines: [engine], mutants, onStage, onWarning };
    runner = await openRunner(file, { purpose: 'campaign', concurrency: 1, ...opening });
    return await replayOn(db, runner, stored);
  } catch (error) {
    if (!(error instanceof UserError) || suite !== undefined || options.mutants !== undefined) throw error;
    const cure = 'If they have moved, name the suite with --suite, and supplied mutants with --mutants.';
    return { notes: [`No input is shown, because the subject cannot be run. ${error.message}`, cure] };
  } finally {
    await runner?.close();
  }
}
