// Finds and compiles the user's own modules, starting from a suite. Packages are left to Node.
import { readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, relative, resolve as resolvePath, sep } from 'node:path';
import { messageOf, UserError } from '../../../model/user-error.js';
import type { CompiledModule, Modules, Program } from '../program.js';
import { CompileCache } from './compile-cache.js';
import { compileModule, dialectOf, type Dialect } from './compile-module.js';
import type { Exports, Request } from './instrument.js';
import { fileMeantBy, isCompilable, packageFolderOf, readingsOf } from './module-kind.js';
import { PackageResolver } from './package-resolver.js';
import { readResolutionSettings, type ResolutionSettings } from './resolution-settings.js';
import { Tsconfigs } from './tsconfig.js';
import { typeStubs } from './type-exports.js';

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

/** Each file is read once, so an edit during a campaign cannot mix two versions. */
export class Project {
  readonly program: Program;
  readonly folder: string;
  readonly files = new Map<string, ProjectFile>();
  /** The entry files of the packages in use. */
  readonly packageEntries = new Set<string>();
  private readonly cache: CompileCache;
  private readonly exports = new Map<string, Exports>();
  private stubs = new Map<string, string>();
  private readonly tsconfigs = new Tsconfigs();
  private readonly meant = new Map<string, string | undefined>();

  /** Reads nothing but the suite's settings; `include` does the rest. */
  static async open(suiteFile: string): Promise<Project> {
    const entry = realpathSync(suiteFile);
    return new Project(entry, await readResolutionSettings({ file: entry, text: readSource(entry) }));
  }

  private constructor(
    entry: string,
    readonly settings: ResolutionSettings,
  ) {
    this.folder = dirname(entry);
    this.cache = new CompileCache(entry);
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
    const resolver = new PackageResolver(this.settings.conditions);
    await Promise.all(paths.map((path) => this.add(path, resolver))).finally(() => resolver.close());
    this.cache.save();
    const { modules } = this.program;
    const stubs = typeStubs(modules, this.exports);
    for (const [path, stub] of stubs)
      modules[path].code = modules[path].code.slice(0, -(this.stubs.get(path)?.length ?? -Infinity)) + stub;
    this.stubs = stubs;
  }

  /** Compiles another text for one of the files. */
  async variant(path: string, text: string): Promise<CompiledModule> {
    const { kind, code } = await compileModule(path, text, this.files.get(path)!.dialect);
    return { ...this.program.modules[path], kind, code: code + (this.stubs.get(path) ?? '') };
  }

  /** Compiles files whose imports may differ from those on disk, and may lead to each other even if they are new. */
  async variants(texts: Map<string, string>): Promise<Modules> {
    const modules: Modules = {};
    for (const [path, text] of texts) {
      const { requests, ...compiled } = await compileModule(path, text, dialectOf(path, text, this.tsconfigs));
      compiled.code += this.stubs.get(path) ?? '';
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

  private async locate(importer: string, request: Request, resolver: PackageResolver): Promise<string | undefined> {
    const own = this.candidates(importer, request.specifier).map((path) => this.fileAt(path));
    return own.find(Boolean) ?? resolver.resolve(importer, request);
  }

  private async add(path: string, resolver: PackageResolver): Promise<void> {
    if (this.files.has(path)) return;
    const text = readSource(path);
    const dialect = dialectOf(path, text, this.tsconfigs);
    this.files.set(path, { text, dialect });
    const { requests, exports, ...compiled } = await this.cache.compile(path, text, dialect);
    this.exports.set(path, exports);
    const { local, renamed } = (this.program.modules[path] = { ...compiled, local: {}, renamed: {} } as CompiledModule);
    const follow = async ({ specifier: written, kind }: Request): Promise<void> => {
      const specifier = this.withoutAlias(written);
      if (specifier !== written) renamed[written] = specifier;
      if (isBuiltin(specifier) && !this.program.builtIns.includes(specifier)) this.program.builtIns.push(specifier);
      if (isBuiltin(specifier) || /^morphrank(\/|$)/.test(specifier)) return;
      const found = await this.locate(path, { specifier, kind }, resolver);
      if (found === undefined) return;
      if (!isCompilable(found) || this.isInPackage(found)) return void this.packageEntries.add(found);
      local[written] = found;
      await this.add(found, resolver);
    };
    await Promise.all(requests.map(follow));
  }
}
