// The coverage and timings that come with a mutation report.
import { UserError } from '../../model/user-error.js';
import type { Db } from '../../store/database.js';
import type { Found } from '../find-files.js';
import type { Reading } from '../input/text.js';
import type { Naming } from '../relation-names.js';
import { listed } from '../wording.js';
import { attach, readMeasures } from './attach.js';
import { holdsMeasures } from './sources.js';

/**
 * Reads them, and returns the step that stores them. Files that the user named must fit. Those that were only found
 * are taken if they name their tests and fit; they never stop an import, nor replace what a campaign already has.
 */
export async function readSideFiles(
  found: Found[],
  reports: Found[],
  naming: Omit<Naming, 'per'>,
  reading: Reading,
): Promise<(db: Db, campaignId: number, isNew: boolean) => void> {
  const taken = new Set(reports.map(({ path }) => path));
  const side = found.filter((file) => holdsMeasures(file) && !taken.has(file.path));
  const named = await readMeasures(
    side.filter((file) => file.named),
    reading,
  );
  const passOver = (error: unknown): [] => {
    if (!(error instanceof UserError)) throw error;
    reading.warn(`Took no coverage or times from the folder. ${error.message}`);
    return [];
  };
  const byTest = side.filter((file) => !file.named && ['junit', 'pit-coverage'].includes(file.kind));
  const unnamed = named.length > 0 ? [] : await readMeasures(byTest, reading).catch(passOver);
  const rest = side.filter((file) => !file.named && (named.length > 0 || !byTest.includes(file)));
  return (db, id, isNew) => {
    if (named.length > 0) attach(db, id, named, naming, reading);
    if (!isNew) return;
    try {
      if (unnamed.length > 0) db.transaction(() => attach(db, id, unnamed, naming, reading))();
    } catch (error) {
      passOver(error);
    }
    const paths = rest.map(({ path }) => path);
    if (paths.length > 0) reading.inform(`To add coverage or times from ${listed(paths, 3)}, use --into ${id}.`);
  };
}
