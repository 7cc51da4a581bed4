// Tells CommonJS from an ES module by its syntax, as Node does where no package says which it is.
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';

export const COMMON_JS_PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

export function isCommonJs(path: string): boolean {
  try {
    compileFunction(readFileSync(path, 'utf8'), COMMON_JS_PARAMETERS);
    return true;
  } catch {
    return false;
  }
}
