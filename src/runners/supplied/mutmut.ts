// What is special about mutmut's diffs: each shows one function, without its indentation and numbered from its start.

export interface MutmutName {
  label: string;
  name: string;
  /** The class, for a method. */
  owner?: string;
}

/** Such as `# pkg.x_total__mutmut_3`, or with `xǁCartǁtotal` for a method. */
const NAME = /^# (\S*?(?:\bx_(\S+)|xǁ(\S+)ǁ(\S+))__mutmut_\d+)/m;

export function mutmutNameIn(diff: string): MutmutName | undefined {
  const [, label, plain, owner, name = plain] = NAME.exec(diff) ?? [];
  return label ? { label, name, owner } : undefined;
}

const indentOf = (line: string): string => /^[ \t]*/.exec(line)![0];

/** The line, from 0, of the first comment or decorator that leads up to the function, or else of its `def`. */
export function startOfFunction(source: string, { name, owner }: MutmutName): number {
  const lines = source.split('\n');
  const head = owner ? lines.findIndex((line) => /^class\s+([^\s(:[]+)/.exec(line)?.[1] === owner) : -1;
  const member = owner && lines.find((line, i) => i > head && /^\s+(async\s+def|def|class)\s/.test(line));
  const indent = indentOf(member || '');
  const definition = new RegExp(`^${indent}(?:async\\s+)?def\\s+([^\\s([]+)`);
  const defined = lines.findIndex((line, i) => i > head && definition.exec(line)?.[1] === name);
  let [start, decorated] = [defined, defined];
  for (let i = defined - 1; i >= 0; i--) {
    if (lines[i].startsWith(`${indent}@`)) start = decorated = i;
    else if (lines[i].startsWith(`${indent}#`)) start = i;
    else if (lines[i].trim() !== '') return start;
  }
  // Comments at the top of a file belong to the file.
  return Math.max(0, decorated);
}
