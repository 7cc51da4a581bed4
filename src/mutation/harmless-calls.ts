// The built-in functions and methods that change nothing and soon return, whatever they are given.
import type { Node } from '@babel/types';

export const HARMLESS_FUNCTIONS = new RegExp(
  `^(${[
    'Number|String|Boolean|isNaN|isFinite|parseInt|parseFloat',
    String.raw`Math\.(?!random$)[a-z]\w*`,
    String.raw`Number\.(is(NaN|Finite|Integer|SafeInteger)|parse(Int|Float))`,
    String.raw`Array\.isArray|ArrayBuffer\.isView|Object\.(is|hasOwn|keys)|String\.fromCharCode`,
  ].join('|')})$`,
);

const TAKES_CALLBACK = 'some|every|find|findIndex';

/** Where the methods are found: a name alone may as well be one of the program's own. */
const OWNERS = Object.entries({
  String:
    'at|charAt|charCodeAt|codePointAt|startsWith|endsWith|includes|indexOf|lastIndexOf|slice|substring|substr|' +
    'trim|trimStart|trimEnd|toLowerCase|toUpperCase|replace|replaceAll',
  Array: `at|includes|indexOf|lastIndexOf|${TAKES_CALLBACK}`,
  // All typed arrays share their methods.
  Uint8Array: `at|includes|indexOf|lastIndexOf|${TAKES_CALLBACK}`,
  Map: 'has|get',
  Set: 'has',
  RegExp: 'test',
}).map(([owner, names]) => ({ owner, names: names.split('|') }));

export interface HarmlessMethod {
  /** A condition under which the method of the receiver `r` is the harmless one. */
  test: string;
  /** The built-ins that the condition names. */
  globals: string[];
  takesCallback: boolean;
}

export function harmlessMethod(name: string, parameters: readonly Node[]): HarmlessMethod | undefined {
  const globals = OWNERS.filter(({ names }) => names.includes(name)).map(({ owner }) => owner);
  const takesCallback = TAKES_CALLBACK.split('|').includes(name);
  if (!globals.length || (takesCallback && parameters.length !== 1)) return undefined;
  // Anything else could be a function, or a regular expression that remembers its position.
  if (name.startsWith('replace') && !parameters.every(({ type }) => type.endsWith('Literal'))) return undefined;
  const test = globals.map((owner) => `r.${name}===${owner}.prototype.${name}`).join('||');
  return { test: name === 'test' ? `${test}&&!r.global&&!r.sticky` : test, globals, takesCallback };
}
