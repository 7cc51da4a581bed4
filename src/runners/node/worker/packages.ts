// Loads what is not the user's own code: Node's modules and npm packages. Each is loaded once a worker.
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { types } from 'node:util';
import * as morphrank from '../../../index.js';
import type { CompiledModule } from '../program.js';
import { keepingAdditions } from './built-ins.js';

export type Namespace = Record<string, unknown>;

interface Importer {
  path: string;
  source: CompiledModule;
}

/** The exports of packages, with names that hold in every worker. They are no part of the subject's state. */
export const packageValues = new Map<unknown, string>();
export const packageValuesByName = new Map<string, unknown>();

const requires = new Map<string, NodeJS.Require>();
const imports = new Map<string, Namespace>();
const required = new Map<string, unknown>();

function remember(name: string, exports: unknown, depth = 2): void {
  if (Object(exports) !== exports || packageValues.has(exports)) return;
  packageValues.set(exports, name);
  packageValuesByName.set(name, exports);
  if (depth === 0) return;
  for (const key of Object.keys(exports!)) {
    const { value, get } = Object.getOwnPropertyDescriptor(exports, key)!;
    // Compiled packages export through getters; deeper ones may have effects.
    const forwards = get && (exports as Namespace).__esModule;
    remember(`${name}#${key}`, forwards ? (exports as Namespace)[key] : value, depth - 1);
  }
}
remember('morphrank', morphrank);

export function nodeRequire(path: string): NodeJS.Require {
  if (!requires.has(path)) requires.set(path, createRequire(path));
  return requires.get(path)!;
}

/** How an ES module sees CommonJS exports. */
export function asNamespace(exports: unknown, { source }: Importer): Namespace {
  if (types.isModuleNamespaceObject(exports)) return exports as Namespace;
  const object = Object(exports) as Namespace;
  if (object.__esModule && !source.nodeInterop) return object;
  const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
  return Object.assign(namespace, object, { default: exports });
}

export function requirePackage(specifier: string, { path }: Importer): unknown {
  // A suite runs with the morphrank that runs it, installed beside it or not.
  if (specifier === 'morphrank') return morphrank;
  const key = `${path}\0${specifier}`;
  if (!required.has(key)) {
    const keepAdditions = keepingAdditions();
    required.set(key, nodeRequire(path)(specifier));
    keepAdditions();
    remember(specifier, required.get(key));
  }
  return required.get(key);
}

export async function importPackage(specifier: string, importer: Importer): Promise<Namespace> {
  if (specifier === 'morphrank') return morphrank;
  const key = `${importer.path}\0${specifier}`;
  if (imports.has(key)) return imports.get(key)!;
  const keepAdditions = keepingAdditions();
  let namespace: Namespace;
  try {
    namespace = await import(import.meta.resolve(specifier, pathToFileURL(importer.path)));
    // Node finds only some named exports of a CommonJS package; TypeScript compiled to CommonJS sees them all.
    if (!importer.source.nodeInterop && namespace.default !== undefined && isRequired(specifier, importer))
      namespace = asNamespace(namespace.default, importer);
  } catch (error) {
    // `require` adds endings and reads JSON, as bundlers and TypeScript do.
    if (!/^ERR_(MODULE_NOT_F|UNSUPPORTED_DIR|IMPORT_A|PACKAGE_PATH)/.test((error as { code?: string })?.code ?? ''))
      throw error;
    namespace = asNamespace(requirePackage(specifier, importer), importer);
  }
  keepAdditions();
  remember(specifier, namespace);
  imports.set(key, namespace);
  return namespace;
}

/** Whether importing the package loaded it as CommonJS. */
function isRequired(specifier: string, { path }: Importer): boolean {
  const require = nodeRequire(path);
  const url = import.meta.resolve(specifier, pathToFileURL(path));
  return url.startsWith('file:') && fileURLToPath(url) in require.cache;
}
