// Seeded kill matrices of any size, for the report's tests and the benchmark of queries.
import { insertCampaign } from '../../dist/src/store/campaigns.js';
import { insertRelations, mutantWriter } from '../../dist/src/store/matrix.js';
import { createRandom } from '../../dist/src/suite/random.js';

const OPERATORS = ['Arithmetic', 'Equality', 'Logical', 'Update'];
const MUTANTS_A_FILE = 100;

/** Later relations kill more, so the order has something to find. Returns the campaign's id. */
export function generateCampaign(db, { mutants, relations, ...fields }) {
  const whole = { origin: 'run', scope: 'full', complete: true, incompleteReason: null };
  const campaign = { subject: 'generated', engine: 'stryker', sources: 'a', revision: 'r1', ...whole, ...fields };
  const random = createRandom(campaign.engine, campaign.sources, campaign.revision);
  const columns = Array.from({ length: relations }, (_, r) => ({ name: `relation ${r}`, timeMs: 900 + r, tests: [] }));
  return db.transaction(() => {
    const id = insertCampaign(db, campaign);
    insertRelations(db, id, columns);
    const write = mutantWriter(db, id);
    for (let position = 0; position < mutants; position++) {
      const key = `${campaign.engine}-${position}`;
      const ease = random.float();
      const cell = (_, r) => (random.bool(ease * ((r + 1) / relations) ** 3) ? 'v' : 'h');
      write(position, {
        key,
        outcomes: columns.map(cell).join(''),
        changed: true,
        file: `src/file${String(Math.floor(position / MUTANTS_A_FILE)).padStart(3, '0')}.ts`,
        line: (position % MUTANTS_A_FILE) + 1,
        operator: OPERATORS[position % OPERATORS.length],
        original: `x + ${position}`,
        replacement: `${campaign.engine}(x, ${position})`,
      });
    }
    return id;
  })();
}
