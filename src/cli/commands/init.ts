import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Option } from 'commander';
import { messageOf, UserError } from '../../model/user-error.js';
import { starterFiles, type StarterExtension } from '../../suite/starter.js';
import { foldersUp } from '../../system/project.js';
import { shellWord } from '../../system/shell-words.js';
import { defineCommand, printResult, type CommonFlags } from '../command.js';

function isModulePackage(folder: string): boolean {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trim()).type === 'module';
  } catch {
    return false;
  }
}

/** `.mjs` is the choice that works in any project. */
function chooseExtension(folder: string, language: 'ts' | 'js' | undefined): StarterExtension {
  const root = foldersUp(folder).find((place) => existsSync(join(place, 'package.json')));
  const hasTsconfig = [folder, root ?? '.'].some((place) => existsSync(join(place, 'tsconfig.json')));
  if (language ? language === 'ts' : hasTsconfig) return 'ts';
  return root !== undefined && isModulePackage(root) ? 'js' : 'mjs';
}

/** Writes all of the files or none. */
function writeNewFiles(files: { path: string; text: string }[]): void {
  const written: string[] = [];
  for (const { path, text } of files) {
    try {
      mkdirSync(dirname(path), { recursive: true });
      if (lstatSync(path, { throwIfNoEntry: false })) throw new Error('it exists already, and init never overwrites');
      writeFileSync(path, text, { flag: 'wx' });
      written.push(path);
    } catch (error) {
      for (const own of written) rmSync(own);
      throw new UserError(`cannot write: ${messageOf(error)}`, {
        file: path,
        cure: 'Name another folder: `morphrank init FOLDER`.',
      });
    }
  }
}

export const command = defineCommand('init', 'write a starter suite, with a small subject to try it on')
  .argument('[folder]', 'where to write them', 'relations')
  .addOption(new Option('--language <name>', 'default: ts if the project has a tsconfig.json').choices(['ts', 'js']))
  .action((folder: string, flags: CommonFlags & { language?: 'ts' | 'js' }) => {
    const starter = starterFiles(chooseExtension(folder, flags.language));
    const files = [starter.suite, starter.subject].map(({ name, text }) => ({ path: join(folder, name), text }));
    writeNewFiles(files);
    const [suite, subject] = files.map(({ path }) => path);
    printResult(flags, { suite, subject }, () =>
      [
        `Wrote ${suite} and ${subject}. Next:`,
        '',
        `  morphrank check ${shellWord(suite)}`,
        `  morphrank run ${shellWord(suite)}`,
        '  morphrank prioritize --subject starter',
        '',
        'Then point `subject` and `mutate` at your own code.',
      ].join('\n'),
    );
  });
