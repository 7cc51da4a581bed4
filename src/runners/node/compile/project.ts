// Finds and compiles the user's own modules, starting from a suite. Packages are left to Node.
import { readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve as resolvePath, sep } from 'node:path';
import { build, type PluginBuild } from 'esbuild';
import { messageOf, UserError } from '../../../model/user-error.js';
import type { CompiledModule, Program } from '../program.js';
import { compileModule, dialectOf, isCompilable, type Dialect } from './compile-module.js';
import type { Request } from './wrap-module.js';

export interface ProjectFile {
  text: string;
  dialect: Dialect;
}

/** Reads source as editors save it: UTF-8, or UTF-16 with its mark. */
export function readSource(path: string): string {
  try {
    const bytes = readFileSync(path);
    const utf16 = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
    return utf16 ? new TextDecoder(utf16).decode(bytes) : bytes.toString();
  } catch (error) {
    throw new UserError(`cannot be read: ${messageOf(error)}`, { file: path, cure: 'Check its name and rights.' });
  }
}

/** esbuild knows tsconfig paths, `.js` for `.ts` and package exports, but lends its resolver only during a build. */
async function withResolver(use: (resolve: PluginBuild['resolve']) => Promise<void>): Promise<void> {
  let work = Promise.resolve();
  await build({
    stdin: { contents: '' },
    write: false,
    bundle: true,
    platform: 'node',
    conditions: [],
    logLevel: 'silent',
    plugins: [{ name: 'resolver', setup: (it) => it.onStart(() => (work = use(it.resolve)).catch(() => {})) }],
  });
  return work;
}

/** Each file is read once, so an edit during a campaign cannot mix two versions. */
export class Project {
  readonly program: Program;
  readonly folder: string;
  readonly files = new Map<string, ProjectFile>();
  /** The entry files of the packages in use. */
  readonly packageEntries = new Set<string>();
  private readonly tsconfigs = new Map<string, unknown>();

  private constructor(entry: string) {
    this.program = { entry, modules: {} };
    this.folder = dirname(entry);
  }

  static async open(suiteFile: string): Promise<Project> {
    const project = new Project(realpathSync(suiteFile));
    await project.include([project.program.entry]);
    return project;
  }

  /** A path as mutants and messages name it. */
  nameOf(path: string): string {
    return relative(this.folder, path).split(sep).join('/');
  }

  pathOf(name: string): string {
    return resolvePath(this.folder, name);
  }

  isInPackage(path: string): boolean {
    return this.nameOf(path).split('/').includes('node_modules');
  }

  /** Adds files, and all that they import. */
  async include(paths: string[]): Promise<void> {
    if (paths.every((path) => this.files.has(path))) return;
    await withResolver(async (resolve) => void (await Promise.all(paths.map((path) => this.add(path, resolve)))));
  }

  /** Compiles another text for one of the files. */
  async variant(path: string, text: string): Promise<CompiledModule> {
    const { kind, code, isAsync } = await compileModule(path, text, this.files.get(path)!.dialect);
    return { ...this.program.modules[path], kind, code, isAsync, sourceMap: undefined };
  }

  private async add(path: string, resolve: PluginBuild['resolve']): Promise<void> {
    if (this.files.has(path)) return;
    const file = { text: readSource(path), dialect: dialectOf(path, this.tsconfigs) };
    this.files.set(path, file);
    const { requests, ...compiled } = await compileModule(path, file.text, file.dialect, { sourceMap: true });
    const local: Record<string, string> = {};
    this.program.modules[path] = { ...compiled, local };
    const follow = async ({ specifier, kind }: Request): Promise<void> => {
      if (isBuiltin(specifier) || /^morphrank(\/|$)/.test(specifier)) return;
      const found = await resolve(specifier, { kind, importer: path, resolveDir: dirname(path) });
      // What cannot be found may be optional. If it is not, Node says so when it is needed.
      if (found.errors.length > 0 || found.external) return;
      if (!isCompilable(found.path) || this.isInPackage(found.path)) {
        this.packageEntries.add(found.path);
        return;
      }
      local[specifier] = found.path;
      await this.add(found.path, resolve);
    };
    await Promise.all(requests.map(follow));
  }
}
