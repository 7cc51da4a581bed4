// Finds the relation of a stored campaign that a test or a file stands for.
import { basename, dirname, resolve } from 'node:path';
import type { RelationRecord, TestName } from '../../model/campaign.js';
import { plainName } from '../input/csv.js';
import { parseChosenName, parseTestName, simpleName, type ReportedTest } from '../test-name.js';

/** From the most exact to the least. A test that has a class never matches a method of another class. */
function keysOf({ className, method, invocation }: ReportedTest, role: 'stored' | 'sought'): string[] {
  const classes = className === null ? [] : [className, simpleName(className)];
  const owners =
    role === 'stored' ? [...classes, className === null ? '*' : '', ''] : [...classes, className ? '*' : ''];
  const units = invocation === undefined ? [method] : [`${method}[${invocation}]`, method];
  const methods = method === null ? [] : units.flatMap((unit) => owners.map((owner) => `${owner}#${unit}`));
  return role === 'stored' && method !== null ? methods : [...methods, ...classes.map((owner) => `${owner}#`)];
}

function withInvocation(test: TestName): ReportedTest {
  return { ...test, invocation: parseTestName(test.name).invocation };
}

export class RelationMatcher {
  private readonly index = new Map<string, Set<string>>();

  constructor(relations: RelationRecord[]) {
    for (const { name, tests } of relations) {
      const keys = [`relation ${name}`, `plain ${plainName(name)}`];
      for (const test of tests) keys.push(`test ${test.name}`, ...keysOf(withInvocation(test), 'stored'));
      if (tests.every(({ className }) => className === null)) keys.push(`*#${name}`);
      if (tests.some(({ className }) => className === name)) keys.push(`${name}#`, `${simpleName(name)}#`);
      for (const key of keys) this.index.set(key, (this.index.get(key) ?? new Set()).add(name));
    }
  }

  /** Undefined when none fits, or several fit equally. */
  private find(keys: string[]): string | undefined {
    const fitting = keys.map((key) => this.index.get(key)).find(Boolean);
    return fitting?.size === 1 ? [...fitting][0] : undefined;
  }

  ofName(name: string): string | undefined {
    return this.ofTest(parseChosenName(name.normalize()));
  }

  ofTest(test: ReportedTest): string | undefined {
    const { name, className } = test;
    if (name === '') return undefined;
    // JavaScript's test runners put a file or a suite's title where Java has the class.
    const byName = className === null || !/^[\p{L}\p{N}_$.]+$/u.test(className) || /\.[cm]?[jt]sx?$/.test(className);
    const bare = className === null ? [`#${name}`, `${name}#`] : [];
    const plain = byName && plainName(name) ? [`plain ${plainName(name)}`] : [];
    const exact = byName ? [`relation ${name}`, `test ${name}`] : name.includes(className) ? [`test ${name}`] : [];
    return this.find([...exact, ...keysOf(test, 'sought'), ...bare, ...plain]);
  }
}

const TOOL = '(?:jacoco|coverage(?:-final)?|lcov|cov)';

/** What a file may be named after: itself, without the tool's name, and the two folders above it. */
export function namesOfFile(file: string): string[] {
  const stem = basename(file).replace(/\.(xml|json|info|lcov|txt|dat)$/i, '');
  const folder = dirname(resolve(file));
  const own = stem.replace(new RegExp(`^${TOOL}[-_.]|[-_.]${TOOL}$`, 'gi'), '');
  return [stem, own, basename(folder), basename(dirname(folder))];
}
