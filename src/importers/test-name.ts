// Finds the class and method in the many spellings of a Java test's name.
import type { TestName } from '../model/campaign.js';

export interface ReportedTest extends TestName {
  /** Which run of a parameterized test this is: its label or number. */
  invocation?: string;
  /** For a test that is no Java method, the file that holds it. */
  file?: string;
  /** For a relation of an exported campaign, the tests that stood behind it. */
  members?: TestName[];
}

const WORD = String.raw`[\p{L}\p{N}\p{M}_$]+`;
/** Package names are taken to begin in lower case, and classes in upper case. */
const CLASS = String.raw`(?:[\p{Ll}_][\p{L}\p{N}_$]*\.)*\p{Lu}[\p{L}\p{N}\p{M}_$]*`;
const DOTTED = String.raw`[\p{L}\p{N}\p{M}_$.]+`;
const pattern = (source: string): RegExp => new RegExp(source, 'su');

const JUNIT_4 = pattern(String.raw`^(${DOTTED})\.([^.[(]+)(?:\[(.*)\])?\(\1\)$`);
const SEPARATED = pattern(String.raw`^(${DOTTED})(?:::|#)(.+)$`);
const MAJOR = pattern(String.raw`^(${CLASS})\[(.+)\]$`);
const CLASS_ALONE = pattern(String.raw`^(${CLASS})(?:\.\1|\._)?$`);
const CLASS_FIRST = pattern(String.raw`^(${CLASS})\.(.+)$`);
const METHOD = pattern(String.raw`^(${WORD})(?:\([^()]*\)|\{[^{}]*\})?(?: ?\[(.*)\].*)?$`);

/** Without the parameter list at its end. A Kotlin name may hold brackets of its own. */
const withoutParameters = (signature: string): string => signature.replace(/\([^()]*\)$/, '');

/** `m`, `m()`, `m(int)[1]` or `m[label]`; anything else is a display name. */
export function testOfClass(className: string | null, text: string, name: string): ReportedTest {
  const match = METHOD.exec(text);
  if (match) return { name, className, method: match[1], invocation: match[2] };
  // Early JUnit 5 plugins show an invocation as `[1] arguments`, without its method.
  if (/^\[\d+\]/.test(text)) return { name, className, method: null, invocation: text };
  // JUnit 4 ends a name with its class.
  return { name, className, method: text.endsWith(`(${className})`) ? withoutParameters(text) : text };
}

function decodeSegment(value: string): string {
  return value.replace(/%(5B|5D|3A|2F|25|2B)/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** The vintage engine repeats JUnit 4's `m[label](p.T)`, below segments for a suite's classes or for the label alone. */
function vintageTest(value: string, runner: string | null): Omit<ReportedTest, 'name'> {
  const [, title, owner] = /^(.+)\(([^()]*)\)$/s.exec(value) ?? [];
  if (title === undefined) {
    if (CLASS_ALONE.test(value) && /[.$]/.test(value)) return { className: value, method: null };
    return { className: runner, method: value.startsWith('[') ? null : value };
  }
  const [, method = title, invocation] = /^([^[(]+)(?:\([^()]*\) ?)?\[(.*)\]$/s.exec(title) ?? [];
  return { className: CLASS_ALONE.test(owner) && /[.$]/.test(owner) ? owner : runner, method, invocation };
}

/** A JUnit Platform id, such as `p.T.[engine:junit-jupiter]/[class:p.T]/[method:m()]`. */
function platformTest(name: string, start: number): ReportedTest {
  let className = name.slice(0, Math.max(0, start - 1)) || null;
  let engine = '';
  let titles: string[] = [];
  const invocation: string[] = [];
  for (const segment of name.slice(start + 1, -1).split(']/[')) {
    const kind = segment.slice(0, segment.indexOf(':'));
    const value = decodeSegment(segment.slice(kind.length + 1));
    if (kind === 'engine') engine = value;
    else if (['class', 'class-template', 'runner', 'spec', 'suite'].includes(kind)) className = value;
    else if (kind.startsWith('nested-class')) className = `${className}$${value}`;
    else if (/invocation|dynamic|iteration|^examples?$/.test(kind)) invocation.push(value.replace('#', ''));
    else if (engine === 'cucumber') {
      // A scenario goes by its file and line, as Cucumber prints it.
      if (kind === 'feature') titles = [value.replace(/^(classpath|file):/, '')];
      else if (kind !== 'rule') titles = [`${titles[0]}:${value}`];
    } else if (engine === 'junit-vintage' && kind === 'test') {
      const test = vintageTest(value, className);
      [className, titles] = [test.className, test.method === null ? [] : [test.method]];
      if (test.invocation !== undefined) invocation.push(test.invocation);
    } else if (['method', 'test-template', 'test-factory', 'property', 'feature'].includes(kind)) {
      titles = [withoutParameters(value)];
    } else titles.push(value);
  }
  const method = titles.join(' > ') || null;
  return { name, className, method, invocation: invocation.length > 0 ? invocation.join('][') : undefined };
}

/** Understands PIT's and Major's spellings. Class and method are null for a name of any other form. */
export function parseTestName(name: string): ReportedTest {
  const engine = name.indexOf('[engine:');
  if (engine >= 0 && name.endsWith(']')) return platformTest(name, engine);
  const junit4 = JUNIT_4.exec(name);
  if (junit4) return { name, className: junit4[1], method: junit4[2], invocation: junit4[3] };
  const whole = CLASS_ALONE.exec(name);
  if (whole) return { name, className: whole[1], method: null };
  const parts = SEPARATED.exec(name) ?? MAJOR.exec(name) ?? CLASS_FIRST.exec(name);
  return parts ? testOfClass(parts[1], parts[2], name) : { name, className: null, method: null };
}

/** For names that a user chose, where `Scale` is no class. */
export function parseChosenName(name: string): ReportedTest {
  const test = parseTestName(name);
  return test.method === null ? { name, className: null, method: null } : test;
}

export function isWholeClass({ className, method, invocation }: ReportedTest): boolean {
  return className !== null && method === null && invocation === undefined;
}

export function simpleName(className: string): string {
  return className.slice(className.lastIndexOf('.') + 1);
}
