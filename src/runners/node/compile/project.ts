// Finds and compiles the user's own modules, starting from a suite. Packages are left to Node.
import { readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, relative, resolve as resolvePath, sep } from 'node:path';
import { build, type PluginBuild } from 'esbuild';
import { messageOf, UserError } from '../../../model/user-error.js';
import type { CompiledModule, Modules, Program } from '../program.js';
import { compileModule, dialectOf, type Dialect } from './compile-module.js';
import type { Request } from './instrument.js';
import { fileMeantBy, isCompilable, packageFolderOf, readingsOf } from './module-kind.js';
import { readResolutionSettings, type ResolutionSettings } from './resolution-settings.js';
import { Tsconfigs } from './tsconfig.js';

export interface ProjectFile {
  text: string;
  dialect: Dialect;
}

/** Source as editors save it: UTF-8, or UTF-16 with its mark. */
export function decodeSource(bytes: Buffer): string {
  const utf16 = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  return utf16 ? new TextDecoder(utf16).decode(bytes) : bytes.toString();
}

export function readSource(path: string): string {
  try {
    return decodeSource(readFileSync(path));
  } catch (error) {
    throw new UserError(`cannot be read: ${messageOf(error)}`, { file: path, cure: 'Check its name and rights.' });
  }
}

const isPath = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);

/** esbuild knows the `exports` and `imports` of packages, but lends its resolver only during a build. */
async function withResolver(
  conditions: string[],
  use: (resolve: PluginBuild['resolve']) => Promise<void>,
): Promise<void> {
  let work = Promise.resolve();
  await build({
    stdin: { contents: '' },
    write: false,
    bundle: true,
    platform: 'node',
    conditions,
    tsconfigRaw: {},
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
  readonly settings: ResolutionSettings;
  private readonly tsconfigs = new Tsconfigs();
  private readonly meant = new Map<string, string | undefined>();

  /** Reads nothing but the suite's settings; `include` does the rest. */
  constructor(suiteFile: string) {
    const entry = realpathSync(suiteFile);
    this.folder = dirname(entry);
    this.settings = readResolutionSettings({ file: entry, text: readSource(entry) });
    const root = packageFolderOf(this.folder) ?? this.folder;
    this.program = { entry, root, modules: {}, builtIns: [], conditions: this.settings.conditions };
  }

  /** A path as mutants and messages name it. */
  nameOf(path: string): string {
    return relative(this.folder, path).split(sep).join('/');
  }

  pathOf(name: string): string {
    return resolvePath(this.folder, name);
  }

  pathFromRoot(name: string): string {
    return resolvePath(this.program.root, name);
  }

  isInPackage(path: string): boolean {
    return this.nameOf(path).split('/').includes('node_modules');
  }

  /** Adds files, and all that they import. */
  async include(paths: string[]): Promise<void> {
    if (paths.every((path) => this.files.has(path))) return;
    await withResolver(
      this.settings.conditions,
      async (resolve) => void (await Promise.all(paths.map((path) => this.add(path, resolve)))),
    );
  }

  /** Compiles another text for one of the files. */
  async variant(path: string, text: string): Promise<CompiledModule> {
    const { kind, code } = await compileModule(path, text, this.files.get(path)!.dialect);
    return { ...this.program.modules[path], kind, code, sourceMap: undefined };
  }

  /** Compiles files whose imports may differ from those on disk, and may lead to each other even if they are new. */
  async variants(texts: Map<string, string>): Promise<Modules> {
    const modules: Modules = {};
    for (const [path, text] of texts) {
      const { requests, ...compiled } = await compileModule(path, text, dialectOf(path, text, this.tsconfigs));
      const { local, renamed } = (modules[path] = {
        ...compiled,
        local: { ...this.program.modules[path]?.local },
        renamed: {},
      } as CompiledModule);
      for (const { specifier: written } of requests) {
        const specifier = this.withoutAlias(written);
        if (specifier !== written) renamed[written] = specifier;
        const paths = isBuiltin(specifier) ? [] : this.candidates(path, specifier);
        const found =
          paths.flatMap(readingsOf).find((other) => texts.has(other)) ??
          paths.map((other) => this.fileAt(other)).find(Boolean);
        if (found) local[written] = found;
      }
    }
    return modules;
  }

  private candidates(importer: string, specifier: string): string[] {
    return isPath(specifier)
      ? [resolvePath(dirname(importer), specifier)]
      : (this.tsconfigs.of(importer)?.candidates(specifier) ?? []);
  }

  private fileAt(path: string): string | undefined {
    if (!this.meant.has(path)) this.meant.set(path, fileMeantBy(path));
    return this.meant.get(path);
  }

  /** An alias stands for a whole specifier, or for its first parts. */
  private withoutAlias(specifier: string): string {
    for (const [alias, target] of Object.entries(this.settings.alias)) {
      if (specifier !== alias && !specifier.startsWith(alias.endsWith('/') ? alias : `${alias}/`)) continue;
      const replaced = target + specifier.slice(alias.length);
      return isPath(target) ? resolvePath(this.folder, replaced) : replaced;
    }
    return specifier;
  }

  /** What cannot be found may be optional. If it is not, Node says so when it is needed. */
  private async locate(
    importer: string,
    { specifier, kind }: Request,
    resolve: PluginBuild['resolve'],
  ): Promise<string | undefined> {
    const own = this.candidates(importer, specifier)
      .map((path) => this.fileAt(path))
      .find(Boolean);
    if (own) return own;
    const found = await resolve(specifier, { kind, importer, resolveDir: dirname(importer) });
    return found.errors.length > 0 || found.external ? undefined : found.path;
  }

  private async add(path: string, resolve: PluginBuild['resolve']): Promise<void> {
    if (this.files.has(path)) return;
    const text = readSource(path);
    const dialect = dialectOf(path, text, this.tsconfigs);
    this.files.set(path, { text, dialect });
    const { requests, ...compiled } = await compileModule(path, text, dialect, { sourceMap: true });
    const { local, renamed } = (this.program.modules[path] = { ...compiled, local: {}, renamed: {} } as CompiledModule);
    const follow = async ({ specifier: written, kind }: Request): Promise<void> => {
      const specifier = this.withoutAlias(written);
      if (specifier !== written) renamed[written] = specifier;
      if (isBuiltin(specifier) && !this.program.builtIns.includes(specifier)) this.program.builtIns.push(specifier);
      if (isBuiltin(specifier) || /^morphrank(\/|$)/.test(specifier)) return;
      const found = await this.locate(path, { specifier, kind }, resolve);
      if (found === undefined) return;
      if (!isCompilable(found) || this.isInPackage(found)) return void this.packageEntries.add(found);
      local[written] = found;
      await this.add(found, resolve);
    };
    await Promise.all(requests.map(follow));
  }
}
