// Small correct projects on which a short cut could give a wrong cell. Each mutates `s.*`.
const DOUBLING =
  'doubling: async ({ input, run }) => (await run(2 * input)) === 2 * (await run(input)) && (await run(1)) > 1';

export const project = (
  files,
  { head = "import { f } from './s.mjs';", relations = DOUBLING, main = '[1, 2]' } = {},
) => ({
  ...files,
  'a.relations.mjs': `${head}
    export default { name: 'a', mutate: ['s.*'], subject: (x) => f(x), sources: { main: ${main} }, relations: { ${relations} } };`,
});

const TRIPLE = 'export const triple = (x) => x + x + x;';

/** The files, and what the run must say about its speed. */
export const PROJECTS = {
  'a package that collects plugins, and a setting in the environment': [
    project({
      'node_modules/steps/index.js':
        'const all = []; exports.use = (step) => all.push(step); exports.apply = (x) => all.reduce((y, step) => step(y), x);',
      's.mjs': `import { use, apply } from 'steps';
        process.env.FACTOR ??= '3';
        use((x) => x * process.env.FACTOR);
        export const f = apply, dead = (x) => x + 1;`,
    }),
    /Slowed down: executions were repeated .* the package steps/,
  ],
  'built-ins and listeners that are changed on first use': [
    project(
      {
        's.mjs': `import path from 'node:path';
        export function f(x) {
          Number.prototype.twice ??= function () { return this * 2; };
          path.unit ??= (y) => y * 1;
          if (!process.listenerCount('scale')) process.on('scale', (box) => (box.x *= 3));
          const box = { x };
          process.emit('scale', box);
          return path.unit(box.x.twice());
        }`,
      },
      { relations: `${DOUBLING}, again: async ({ run }) => (await run(1)) === 6` },
    ),
    /Slowed down: executions were repeated/,
  ],
  'a global that cannot be taken back': [
    project({
      's.mjs': `const key = Symbol.for('scale');
        if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: (x) => x * 3 });
        export const f = (x) => globalThis[key](x);`,
    }),
    /Audited|new process each/,
  ],
  'constants, hidden fields and generators among inputs and outputs': [
    project(
      {
        's.mjs': `export const NONE = Object.freeze({}), END = Symbol();
        const secrets = new WeakMap();
        class Box { #x; constructor(x) { this.#x = x; secrets.set(this, x * 2); } get x() { return this.#x; } *all() { yield secrets.get(this); yield END; } }
        export const f = (x) => (x === NONE ? NONE : new Box(x));`,
      },
      {
        head: "import { f, NONE, END } from './s.mjs';",
        main: '[2, NONE]',
        relations: `same: async ({ input, run }) => (input === NONE ? (await run(input)) === NONE : (await run(input)).x === input),
          lazy: async ({ run }) => { const [a, b] = (await run(3)).all(); return a === 6 && b === END; }`,
      },
    ),
    /Audited/,
  ],
  'a counter that runs on through one relation, and starts anew for the next': [
    project(
      { 's.mjs': 'let n = 0; const seen = new Map(); export const f = (x) => seen.get(x) ?? (seen.set(x, ++n), n);' },
      {
        relations:
          'rising: async ({ input, run }) => (await run(input)) === input, first: async ({ run }) => (await run(9)) === 1',
      },
    ),
    /Slowed down: executions were repeated .* `(n|seen)` in s\.mjs/,
  ],
  'a cycle through a barrel, with CommonJS and JSON behind createRequire': [
    project(
      {
        'index.mjs': "export * from './late.mjs'; export * from './main.mjs';",
        'late.mjs': "import { f } from './index.mjs'; export const early = typeof f;",
        'main.mjs': `import { createRequire } from 'node:module';
          export function f(x) { return createRequire(import.meta.url)('./s.cjs')(x); }`,
        'factor.json': '{ "factor": 3 }',
        's.cjs': "const { factor } = require('./factor.json'); module.exports = (x) => x * factor;",
      },
      { head: "import { f, early } from './index.mjs'; if (early !== 'function') throw 1;" },
    ),
    /Audited/,
  ],
  'an import by a computed name': [
    project({ 's.mjs': TRIPLE }, { head: "const f = async (x) => (await import(`./${'s'}.mjs?v=${x}`)).triple(x);" }),
    /^Slowed down: executions were repeated.* Audited/m,
  ],
  'a worker thread': [
    project(
      {
        's.mjs': TRIPLE,
        'thread.mjs':
          "import { parentPort, workerData } from 'node:worker_threads'; import { triple } from './s.mjs'; parentPort.postMessage(triple(workerData));",
      },
      {
        head: `import { once } from 'node:events'; import { Worker } from 'node:worker_threads';
          const f = async (x) => (await once(new Worker(new URL('thread.mjs', import.meta.url), { workerData: x }), 'message'))[0];`,
        relations: 'triples: async ({ run }) => (await run(2)) === 6',
        main: '[1]',
      },
    ),
    /new process each, because it starts a thread/,
  ],
  'a Node process behind a shell, with an environment of its own': [
    project(
      { 's.cjs': 'if (require.main === module) console.log(process.argv[2] * 3);' },
      {
        head: "import { execSync } from 'node:child_process'; const f = (x) => +execSync(`'${process.execPath}' s.cjs ${x}`, { env: {} });",
        relations: 'triples: async ({ run }) => (await run(2)) === 6',
        main: '[1]',
      },
    ),
    /new process each, because it starts a process/,
  ],
  'a file that is read as text and evaluated': [
    project(
      { 's.js': '(x) => x + x + x' },
      { head: "import { readFileSync } from 'node:fs'; const f = (0, eval)(readFileSync('s.js', 'utf8'));" },
    ),
    /new process each, because it reads s\.js as a file/,
  ],
  'a flag of V8 that is set between two loads': [
    project(
      { 's.mjs': 'export const f = (x) => x * 3 + (x > 9 ? 1 : 0);' },
      {
        head: `import { setFlagsFromString } from 'node:v8'; import { f as g } from './s.mjs';
          const f = (x) => (g(1) !== 3 && setFlagsFromString('--expose-gc'), g(x));`,
      },
    ),
    /^Audited/m,
  ],
  'a closure that is made during the load, and deep recursion': [
    project(
      {
        's.mjs': `export function adder(n) { return [n].map((m) => async (x) => x + m)[0]; }
          export function depth(n) { return n ? depth(n - 1) + 1 : 0; }`,
      },
      {
        head: `import { adder, depth } from './s.mjs'; const f = depth;
          const adds = (add) => async ({ run }) => (await add(1)) === 3 + (await run(0));`,
        relations: 'adds: adds(adder(2)), deep: async ({ run }) => (await run(6000)) === 6000',
        main: '[1]',
      },
    ),
    /Audited/,
  ],
  'functions whose bodies depend on their place': [
    project(
      {
        's.cjs': `class A { get unit() { return 1; } }
          class B extends A { #two = 2; one() { return super.unit * 1; } two() { return this.#two * 1; } bare() { return this ? 0 : 1; } }
          function count(a, read = () => a) { a = a * 2; return read(); }
          function last() { return arguments[arguments.length - 1]; }
          const pair = ({ x }, ...rest) => (x, { sum: x + rest[0] });
          exports.f = function (x) { const b = new B(), { bare } = b; return [b.one(), b.two(), bare(), count(x), last(0, x), pair({ x }, 1).sum].join(); };`,
      },
      {
        head: "import { f } from './s.cjs';",
        relations: "all: async ({ run }) => (await run(3)) === '1,2,1,6,3,4'",
        main: '[1]',
      },
    ),
    /Audited/,
  ],
  'relations that hold variables, or share one': [
    project(
      { 's.mjs': TRIPLE },
      {
        head: `import { triple as f } from './s.mjs';
          const counting = (n) => async ({ run }) => (await run(++n)) === 3;
          const marking = (fn) => async ({ run }) => (await run((fn.n = (fn.n ?? 0) + 1))) === 3;
          function twins() { let n = 0; const next = async ({ run }) => (await run(++n)) === 3; return { one: next, other: (c) => next(c) }; }`,
        relations: 'counting: counting(0), marking: marking(() => {}), ...twins()',
        main: '[1]',
      },
    ),
    /Audited/,
  ],
  'state in a static field that is named like a property of sloppy functions': [
    project(
      { 's.mjs': 'class A { static caller = 0; } export const f = (x) => x + A.caller++;' },
      {
        relations: 'one: async ({ run }) => (await run(1)) === 1, two: async ({ run }) => (await run(2)) === 2',
        main: '[1]',
      },
    ),
    /Slowed down: executions were repeated .* `A` in s\.mjs/,
  ],
  'inputs that the subject makes': [
    project(
      { 's.mjs': 'export const make = (n) => ({ n, double: n * 2 }); export const f = (x) => x.double - x.n;' },
      {
        head: "import { f, make } from './s.mjs';",
        main: '() => [make(3)]',
        relations: 'back: async ({ input, run }) => (await run(input)) === 3',
      },
    ),
    /Audited/,
  ],
};
