// Parses compiled JavaScript. Every module and every mutant passes through here, and Acorn is much quicker than Babel.
import { parse, type Program } from 'acorn';

type Kind = 'esm' | 'cjs';

const parseAs = (code: string, kind: Kind): Program =>
  parse(code, {
    ecmaVersion: 'latest',
    sourceType: kind === 'esm' ? 'module' : 'script',
    allowReturnOutsideFunction: kind === 'cjs',
  });

/** Without `kind`, it is CommonJS unless only an ES module could be written so, as in Node. */
export function parseJavaScript(text: string, kind?: Kind): Program {
  // Node 20 still takes `assert` for `with` after an import. The spaces keep every place as it is.
  const code = text.replace(/(['"][ \t]*)assert(?=\s*\{\s*type\s*:)/g, '$1with  ');
  if (kind) return parseAs(code, kind);
  try {
    return parseAs(code, 'cjs');
  } catch (asScript) {
    try {
      return parseAs(code, 'esm');
    } catch (asModule) {
      // The reading that got further is the one that was meant.
      throw (asScript as { pos: number }).pos > (asModule as { pos: number }).pos ? asScript : asModule;
    }
  }
}
