// Random programs that end, full of effects, exceptions, odd values and missing semicolons.
import fc from 'fast-check';

const oneOf = (words: string) => fc.constantFrom(...words.split(' '));

/** Fills each `#` of a template from the next arbitrary. */
const fill = (template: string, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((texts) => {
    let next = 0;
    return template.replace(/#/g, () => texts[next++]);
  });

const atom = oneOf(`a b c a b c o.x o.y o?.x o?.y?.x xs[0] xs.length s 0 1 2 '' 'a' true false null undefined`);
const target = oneOf('a b c o.x o.z xs[0] fixed');

function expression(depth: number): fc.Arbitrary<string> {
  if (!depth) return atom;
  const inner = fc.oneof(atom, expression(depth - 1));
  return fc.oneof(
    fill('(# # #)', inner, oneOf('+ - * / % ** & | ^ << >> >>>'), inner),
    fill('(# # #)', inner, oneOf('< <= > >= === !== == !='), inner),
    fill('(# # #)', inner, oneOf('&& || ??'), inner),
    fill('(# # # # #)', atom, oneOf('+ * < && ||'), inner, oneOf('- % === && ||'), atom),
    fill('(# #)', oneOf('- + ! ~ typeof'), inner),
    fill('(# ? # : #)', inner, inner, inner),
    fill('#(#)', oneOf('log bump Math.abs Number.isFinite o.has xs.includes s.startsWith o.f?. /^a+\\d?/.test'), inner),
    fc.oneof(
      fill('Math.#(#, #)', oneOf('min max'), inner, inner),
      fill('xs.#((x) => x > #)', oneOf('some every filter'), inner),
      fill('s.#()', oneOf('trim toLowerCase slice')),
      fill('(# # #)', target, oneOf('= += *= |= ||= ??='), inner),
      fill('(##)', target, oneOf('++ --')),
      fill('xs[#]', inner),
      fill('[#].length', inner),
      fill('`n${#}`', inner),
    ),
  );
}

function statement(depth: number): fc.Arbitrary<string> {
  const value = expression(2);
  const simple = fc.oneof(
    fill('log(#)', value),
    fill('# # #', target, oneOf('= = += -= *= >>= &&='), fc.oneof(atom, value)),
    fill(';#', value).map((text) => `{${text}}`),
    fill('if (#) # a', value, oneOf('return throw')),
  );
  if (!depth) return simple;
  const inner = statement(depth - 1);
  const block = fc.array(inner, { minLength: 1, maxLength: 2 }).map((lines) => `{\n${lines.join('\n')}\n}`);
  return fc.oneof(
    simple,
    fill('if (#) #', value, block),
    fill('if (#) #\nelse #', value, block, inner),
    fill('try # catch { log("caught") }', block),
    fill('for (const x of xs) #', block),
    fill('{ const c = #\n#\n}', value, inner),
    fill('switch (#) {\ncase 0: #\ncase 1: #\nbreak\ndefault: #\n}', value, inner, inner, inner),
  );
}

export const programs = fc.array(statement(2), { minLength: 1, maxLength: 3 }).map(
  (lines) => `function run({ a, b, c, o, xs, s }, log) {
const fixed = 1
const bump = (by) => (a = b, by)
if (o) o.has = log
${lines.join('\n')}
return [a, b, c]
}`,
);

const odd = fc.constantFrom(0, 0, 1, 1, 2, -1, -0, 0.5, NaN, '', '1', 'a', true, false, null, undefined, 1n);

export const programInputs = fc.record(
  {
    a: odd,
    b: odd,
    c: odd,
    o: fc.option(fc.record({ x: odd, y: fc.option(fc.record({ x: odd })) })),
    xs: fc.array(odd, { maxLength: 2 }),
    s: fc.constantFrom('', 'a', ' A1', 'aa1'),
  },
  { noNullPrototype: true },
);
