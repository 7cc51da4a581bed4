// Subjects whose relations miss something: a JavaScript suite, and a Java class with PIT's report on it.

export const MARKUP = '</script><!--<script><img src=x onerror=alert(1)>&amp;';

/** Doubling the prices doubles the total whatever the rate, and no input has a negative price. */
export const TILL = {
  'src/till.js': `// ${MARKUP}
export function total(prices) {
  let sum = 0;
  for (const price of prices) sum += price;
  return { net: sum, gross: withTax(sum) };
}

function withTax(sum) {
  if (sum < 0) return '<b>refund</b>';
  return sum * 1.25;
}
`,
  'package.json': '{ "type": "module" }',
  'till.relations.js': `import { defineSuite } from 'morphrank';
import { total } from './src/till.js';

export default defineSuite({
  name: 'till',
  mutate: ['src/*.js'],
  subject: total,
  sources: { baskets: [[8, 16, 40], [20], [4, 12]], bulk: (random) => [[100, 4 * random.int(100, 100000)]] },
  relations: {
    doubling: async ({ input, run }) => (await run(input.map((p) => 2 * p))).gross === 2 * (await run(input)).gross,
    adding: async ({ input, run }) => (await run([...input, 4])).net === (await run(input)).net + 4,
  },
});
`,
};

export const CLAMP_FILE = 'core/src/main/java/shop/Clamp.java';
export const CLAMP = `package shop;

/** ${MARKUP} */
public class Clamp {
  public static int clamp(int value, int most) {
    if (value > most) {
      return most;
    }
    return value;
  }

  public static int twice(int value) {
    return value * 2;
  }
}
`;

const TEST = 'shop.ClampRelationsTest.shifting(shop.ClampRelationsTest)';

function mutation(status, method, line, mutator, description) {
  const tests = `<killingTests>${status === 'KILLED' ? TEST : ''}</killingTests><succeedingTests>${status === 'SURVIVED' ? TEST : ''}</succeedingTests>`;
  return `<mutation detected='${status === 'KILLED'}' status='${status}' numberOfTestsRun='1'><sourceFile>Clamp.java</sourceFile>
<mutatedClass>shop.Clamp</mutatedClass><mutatedMethod>${method}</mutatedMethod><methodDescription>(I)I</methodDescription>
<lineNumber>${line}</lineNumber><mutator>org.pitest.mutationtest.engine.gregor.mutators.${mutator}</mutator>
<indexes><index>5</index></indexes><blocks><block>0</block></blocks>${tests}<description>${description}</description></mutation>`;
}

export const CLAMP_REPORT = `<?xml version="1.0" encoding="UTF-8"?>
<mutations>
${mutation('SURVIVED', 'clamp', 6, 'ConditionalsBoundaryMutator', 'changed conditional boundary')}
${mutation('KILLED', 'clamp', 6, 'NegateConditionalsMutator', 'negated conditional')}
${mutation('KILLED', 'clamp', 9, 'PrimitiveReturnsMutator', 'replaced int return with 0 for shop/Clamp::clamp')}
${mutation('NO_COVERAGE', 'twice', 13, 'MathMutator', 'Replaced integer multiplication with division')}
</mutations>
`;
