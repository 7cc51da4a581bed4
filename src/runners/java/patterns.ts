// The patterns of --tests and --classes.
import { simpleName } from '../../importers/test-name.js';

/** `*` stands for any characters, dots too, and `?` for one. Surefire's spelling with slashes is taken as well. */
function compile(glob: string): RegExp {
  const dotted = glob
    .replace(/\.(java|class)$/, '')
    .replace(/\*\*\/?/g, '*')
    .replaceAll('/', '.');
  return new RegExp(
    `^${dotted
      .replace(/[$.+^()[\]{}|\\]/g, '\\$&')
      .replace(/\*+/g, '.*')
      .replaceAll('?', '.')}$`,
    'u',
  );
}

/** The class and those around it, from the outermost. */
const withOuter = (className: string): string[] => [
  ...[...className.matchAll(/(?<=[^.$])\$/g)].map(({ index }) => className.slice(0, index)),
  className,
];

/** A class pattern, and after `#` a method pattern. With `!` before it, it takes away from what the others choose. */
export class Pattern {
  readonly excludes: boolean;
  private readonly owner: RegExp;
  private readonly method?: RegExp;

  constructor(readonly text: string) {
    this.excludes = text.startsWith('!');
    const [owner, method] = text.slice(Number(this.excludes)).split('#');
    this.owner = compile(owner || '*');
    this.method = method ? compile(method) : undefined;
  }

  /** By the class's name with or without its package. A class takes its inner classes along. */
  matches(className: string, method?: string): boolean {
    if (this.method && !(method === undefined ? !this.excludes : this.method.test(method))) return false;
    return withOuter(className).some((name) => this.owner.test(name) || this.owner.test(simpleName(name)));
  }
}

/** Exclusions alone take away from the default. */
export function patternsOf(texts: string[] | undefined, byDefault: string): Pattern[] {
  const patterns = (texts ?? []).map((text) => new Pattern(text));
  return patterns.every(({ excludes }) => excludes) ? [new Pattern(byDefault), ...patterns] : patterns;
}

export function isChosen(patterns: Pattern[], className: string, method?: string): boolean {
  const matching = patterns.filter((pattern) => pattern.matches(className, method));
  return matching.length > 0 && matching.every(({ excludes }) => !excludes);
}
