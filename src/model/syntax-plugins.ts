// The syntax that a file's ending allows, so that the engines and coverage read the same source.
import type { ParserPlugin } from '@babel/parser';

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/i.test(file);

export function syntaxPlugins(file: string): ParserPlugin[] {
  const plugins: ParserPlugin[] = ['decorators-legacy', 'decoratorAutoAccessors', 'deprecatedImportAssert'];
  if (isTypeScript(file)) plugins.push('typescript');
  // In a .ts file, `<T>x` is a cast.
  if (!/\.[cm]?ts$/i.test(file)) plugins.push('jsx');
  return plugins;
}
