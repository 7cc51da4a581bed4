// A subject whose relations each guard one function, in a git project with a campaign and a committed order file.
import { cpSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { gitIn, morphrankJson, tempFolder } from './cli.js';

export const PRICES = `export function total(prices) {
  let sum = 0;
  let count = 0;
  for (const price of prices) {
    sum = sum + price * 100;
    count = count + 1;
  }
  return { sum: sum / 100, mean: sum / 100 / count };
}

export function postage(weight) {
  const parcels = weight / 2;
  return parcels * 5;
}

export function greeting(name) {
  return 'Dear ' + name.length * 2;
}

export function refund(price) {
  return price - 1;
}
`;

const SHOP = `import { greeting, postage, total } from './prices.js';

export function shop({ prices, weight, name }) {
  return prices ? total(prices) : weight ? postage(weight) : greeting(name);
}
`;

/** "totals" catches the most, and nothing in `postage`. "greets" runs `greeting` and catches nothing there. */
export const SUITE = `import { shop } from './src/shop.js';

export default {
  name: 'shop',
  mutate: ['src/**/*.js'],
  subject: shop,
  sources: { main: [[3, 1, 2], [8, 4]] },
  relations: {
    greets: async ({ run }) => {
      return (await run({ name: 'Al' })) === (await run({ name: 'Bo' }));
    },
    weighs: async ({ input, run }) => {
      const weight = input[0] * 2;
      return (await run({ weight: weight + 2 })) === (await run({ weight })) + 5 && (await run({ weight: 2 })) === 5;
    },
    totals: async ({ input, run }) => {
      const [one, more] = [await run({ prices: input }), await run({ prices: [...input, 7] })];
      return more.sum === one.sum + 7 && more.mean === more.sum / (input.length + 1);
    },
    // more relations
  },
};
`;

/** Returns a function that copies the project, by default without its store. */
export async function learnedShop() {
  const files = { 'src/prices.js': PRICES, 'src/shop.js': SHOP, 'shop.relations.js': SUITE };
  const folder = tempFolder({ ...files, 'package.json': '{ "type": "module" }' });
  const git = gitIn(folder);
  git('checkout', '-b', 'main');
  git('add', '.');
  git('commit', '-m', 'Start');
  await morphrankJson(folder, ['run', '--engine', 'classic']);
  await morphrankJson(folder, ['prioritize', '--out', 'morphrank-order.json']);
  const store = join(tempFolder(), 'store');
  renameSync(join(folder, '.morphrank'), store);
  git('add', '.');
  git('commit', '-m', 'Add the order');

  return ({ withStore = false } = {}) => {
    const copy = tempFolder();
    cpSync(folder, copy, { recursive: true });
    if (withStore) cpSync(store, join(copy, '.morphrank'), { recursive: true });
    const own = gitIn(copy);
    own('checkout', '-b', 'work');
    return { folder: copy, git: own };
  };
}
