// How Surefire would start the JVM of a module's tests.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { MavenBuild, MavenModule, Setting } from './maven.js';
import type { Launch } from './project.js';

export const settingOf = (parent: Setting | undefined, name: string): Setting | undefined =>
  parent?.children.find((child) => child.name === name);

/** Splits at blanks outside quotes, and drops the quotes. */
export function splitArguments(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function propertiesIn(text: string): [string, string][] {
  const unescape = (part: string): string =>
    part.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code: string, plain: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : ({ n: '\n', t: '\t', r: '\r' }[plain] ?? plain),
    );
  const entries = text.replace(/\\\r?\n\s*/g, '').matchAll(/^[ \t]*(?![#!])((?:\\.|[^\s=:])+)[ \t]*[=:]?[ \t]*(.*)/gm);
  return [...entries].map(([, name, value]) => [unescape(name), unescape(value)]);
}

export function launchOf(module: MavenModule, { localRepository, userProperties }: MavenBuild): Launch {
  const given = Object.entries(userProperties).filter(
    ([name]) => !/^(morphrank\.report|maven\.ext\.|style\.)/.test(name),
  );
  // Plugins set properties while the build runs, so those are filled in only now.
  const known = new Map([
    ...Object.entries(module.properties),
    ...given,
    ['settings.localRepository', localRepository],
    ['surefire.forkNumber', '1'],
  ]);
  const fill = (text = ''): string => text.replace(/[$@]\{([^}]+)\}/g, (whole, name) => known.get(name) ?? whole);
  const setting = (name: string): Setting | undefined => settingOf(module.surefire, name);
  const value = (name: string, property = name): string => fill(setting(name)?.text || known.get(property));
  const pairs = (name: string): [string, string][] =>
    (setting(name)?.children ?? []).map((child) =>
      child.name === 'property' && settingOf(child, 'name')
        ? [fill(settingOf(child, 'name')!.text), fill(settingOf(child, 'value')?.text)]
        : [child.name, fill(child.text)],
    );
  const list = (name: string, property: string): string[] =>
    [...pairs(name).map(([, text]) => text), ...value(name, property).split(',')].flatMap((text) => text.trim() || []);

  const file = value('systemPropertiesFile', 'surefire.systemPropertiesFile');
  const path = resolve(module.folder, file);
  const properties = new Map([
    ['basedir', module.folder],
    ['localRepository', localRepository],
    ...propertiesIn(new Map(pairs('properties')).get('configurationParameters') ?? ''),
    ...pairs('systemProperties'),
    ...(file && existsSync(path) ? propertiesIn(readFileSync(path, 'latin1')) : []),
    ...pairs('systemPropertyVariables'),
    ...given,
  ]);
  const excluded = list('classpathDependencyExcludes', 'maven.test.dependency.excludes');
  const dependencies = module.dependencies.filter(({ group, artifact }) => !excluded.includes(`${group}:${artifact}`));
  const extra = list('additionalClasspathElements', 'maven.test.additionalClasspath');
  return {
    folder: resolve(module.folder, value('workingDirectory')),
    classpath: [module.testClasses, module.classes, ...dependencies.map(({ path }) => path), ...extra].map((entry) =>
      resolve(module.folder, entry),
    ),
    jvmArguments: [
      ...(value('enableAssertions') === 'false' ? [] : ['-ea']),
      // JaCoCo's agent would overwrite the project's own coverage. An unset property stands for nothing.
      ...splitArguments(value('argLine')).filter((word) => !/^-javaagent:.*jacoco|^[$@]\{.*\}$/.test(word)),
      ...[...properties].map(([name, text]) => `-D${name}=${text}`),
    ],
    environment: Object.fromEntries(pairs('environmentVariables')),
  };
}
