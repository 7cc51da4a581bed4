// Finds the file behind a package's name, by its `exports` or `imports`. esbuild lends its resolver only during a build.
import { dirname } from 'node:path';
import type { PluginBuild } from 'esbuild';
import type { Request } from './instrument.js';

export class PackageResolver {
  private started?: Promise<PluginBuild['resolve']>;
  private release = (): void => {};

  constructor(private readonly conditions: string[]) {}

  private async start(): Promise<PluginBuild['resolve']> {
    const { build } = await import('esbuild');
    return new Promise((lend, fail) => {
      const setup = (it: PluginBuild): void =>
        it.onStart(() => new Promise<void>((release) => ((this.release = release), lend(it.resolve))));
      const settings = {
        write: false,
        bundle: true,
        platform: 'node',
        conditions: this.conditions,
        tsconfigRaw: {},
        logLevel: 'silent',
      } as const;
      build({ ...settings, stdin: { contents: '' }, plugins: [{ name: 'resolver', setup }] }).catch(fail);
    });
  }

  /** What cannot be found may be optional. If it is not, Node says so when it is needed. */
  async resolve(importer: string, { specifier, kind }: Request): Promise<string | undefined> {
    const resolve = await (this.started ??= this.start());
    const found = await resolve(specifier, { kind, importer, resolveDir: dirname(importer) });
    return found.errors.length > 0 || found.external ? undefined : found.path;
  }

  /** Call it when done, or the process cannot end. */
  close(): void {
    void this.started?.then(
      () => this.release(),
      () => {},
    );
  }
}
