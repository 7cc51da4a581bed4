// Watches the state that outlasts a load of the modules: built-ins, globals, the environment and the process.
import events from 'node:events';
import { inspect } from 'node:util';
import { builtInNames, isNodesOwn, registerGlobals, registerModule } from './built-ins.js';
import { listPart, propertiesPart, Snapshot, type Part } from './snapshot.js';

function environmentPart(): Part {
  const { env } = process;
  const before = { ...env };
  const count = Object.keys(before).length;
  return {
    isSame() {
      const names = Object.keys(env);
      return process.env === env && names.length === count && names.every((name) => env[name] === before[name]);
    },
    restore() {
      for (const name of Object.keys(env)) if (!Object.hasOwn(before, name)) delete env[name];
      process.env = Object.assign(env, before);
    },
  };
}

function listenersPart(emitter: events.EventEmitter): Part {
  const read = (): unknown[] =>
    emitter.eventNames().flatMap((name) => emitter.rawListeners(name).flatMap((listener) => [name, listener]));
  return listPart(read, (before) => {
    const now = read();
    for (let i = 0; i < now.length; i += 2)
      if (!before.includes(now[i + 1])) emitter.removeListener(now[i] as string, now[i + 1] as () => void);
  });
}

export class OutsideState {
  private readonly snapshot = new Snapshot<string>();

  /** Whatever is there now counts as Node's own. */
  constructor() {
    const { snapshot } = this;
    const { argv, stdout, stderr } = process;
    this.watch(registerGlobals());
    snapshot.add('process.env', environmentPart());
    snapshot.add('the listeners of process', listenersPart(process));
    snapshot.add('process.argv', propertiesPart(argv));
    snapshot.add('util.inspect', propertiesPart(inspect.defaultOptions));
    for (const stream of [stdout, stderr])
      snapshot.add(
        'a standard stream',
        listPart(
          () => [stream.write],
          ([write]) => Object.assign(stream, { write }),
        ),
      );
    snapshot.add(
      'the working folder',
      listPart(
        () => [process.cwd()],
        ([folder]) => process.chdir(folder as string),
      ),
    );
    snapshot.add(
      'process.exitCode',
      listPart(
        () => [process.exitCode],
        ([exitCode]) => Object.assign(process, { exitCode }),
      ),
    );
    snapshot.add(
      'node:events',
      listPart(
        () => [events.defaultMaxListeners],
        ([most]) => events.setMaxListeners(most as number),
      ),
    );
    // These are kept behind getters.
    snapshot.add(
      'globalThis',
      listPart(
        () => [globalThis.process, globalThis.Buffer, globalThis.performance],
        () => {},
      ),
    );
  }

  private watch(objects: object[]): void {
    for (const object of objects) {
      const ignored = Reflect.ownKeys(object).some(isNodesOwn) ? isNodesOwn : undefined;
      const keys = ignored && new Set(Reflect.ownKeys(object).filter(ignored));
      const name = builtInNames.get(object)!.replace(/^globalThis\./, '');
      this.snapshot.add(name, propertiesPart(object, keys && ((key) => keys.has(key))));
    }
  }

  /** Call it before the user's code gets one of Node's modules. */
  add(specifier: string): void {
    this.watch(registerModule(specifier));
  }

  /** The name of something that has changed. */
  changed(): string | undefined {
    return this.snapshot.changed();
  }

  /** Tells whether all is as it was afterwards. If not, this process is of no more use. */
  restore(): boolean {
    return this.snapshot.restore();
  }
}
