// Finds the JDK: the one that JAVA_HOME names, or else the one on the PATH, as Maven does.
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { UserError } from '../../model/user-error.js';

export interface Jdk {
  /** Such as 17. */
  release: number;
  /** The command for one of its programs. */
  tool(name: 'java' | 'javac' | 'jar'): string;
}

/** PIT needs it. A project may still compile for an older one. */
export const OLDEST_RELEASE = 11;

/** JVMs that live for seconds and share the cores do best with the quick compiler alone. */
export const QUICK_COMPILER = '-XX:TieredStopAtLevel=1';

/** Windows allows 32,767 characters on a command line. */
const LONGEST_COMMAND = 24_000;

/** Arguments for `java` or `javac`. Long ones go through a file in the folder. */
export function shortened(words: string[], folder: string): string[] {
  if (words.join(' ').length <= LONGEST_COMMAND) return words;
  const file = join(folder, 'arguments');
  writeFileSync(file, words.map((word) => JSON.stringify(word)).join('\n'));
  return [`@${file}`];
}

export async function findJdk(): Promise<Jdk> {
  const { JAVA_HOME: home, PATH = '' } = process.env;
  const tool = (name: string): string => (home ? join(home, 'bin', name) : name);
  const where = home ? `in JAVA_HOME (${home})` : 'on the PATH';
  const cure = `Install a JDK, ${OLDEST_RELEASE} or later, and point JAVA_HOME at it.`;
  const { all = '' } = await execa(tool('java'), ['-version'], { all: true, reject: false });
  const version = /version "((?:1\.)?(\d+)[^"]*)"/.exec(all);
  if (!version) {
    const cause = all.trim() ? `the \`java\` ${where} does not start:\n${all.trim()}\n` : `there is no JDK ${where}`;
    throw new UserError(cause, { cure });
  }
  const release = Number(version[2]);
  if (release < OLDEST_RELEASE) throw new UserError(`the JDK ${where} is too old: it is Java ${version[1]}`, { cure });
  const folders = home ? [join(home, 'bin')] : PATH.split(delimiter);
  if (!folders.some((folder) => ['javac', 'javac.exe'].some((name) => existsSync(join(folder, name)))))
    throw new UserError(`there is no JDK: the Java ${where} has no compiler, \`javac\``, { cure });
  return { release, tool };
}
