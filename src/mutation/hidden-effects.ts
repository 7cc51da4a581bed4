// Tells from a file's text whether reading a property or coercing a value might run code.

const GAP = String.raw`(?:\s|/\*[^]{0,200}?\*/|//.*\n)`;

/** What compilers write for the exports of a CommonJS module. Their getters only forward to a variable. */
const EXPORT_DEFINITION = /\bdefineProperty\(\s*(?:(?:module\.)?exports\s*,|[\w$.]+\s*,\s*(['"])__esModule\1)/g;
const FORWARDING_GETTER =
  /\bget:\s*(?:function\s*\w*\(\)\s*\{\s*return [\w$.]+;?\s*\}|\(\)\s*=>\s*[\w$.]+\s*(?=[,}]))/g;
const PLAIN_DESCRIPTOR =
  /^[^{}()]{0,200}\{\s*(?:(?:enumerable|configurable|writable):\s*[\w!]+\s*,\s*)*(?:value\b|,?\s*\})/;

const SIGNS = new RegExp(
  [
    String.raw`(?<![.\w$])get(?:${GAP}+[\p{ID_Continue}$#\\]+${GAP}*\(${GAP}*\)|${GAP}*(?:[['"]|#[\p{ID_Continue}$]))`,
    String.raw`\b(?:Proxy|definePropert(?:y|ies)|__defineGetter__|valueOf|toPrimitive|eval)\b`,
    // A descriptor handed to Object.create.
    String.raw`\bObject\.create\([^()]{0,200},`,
    String.raw`(?<![.\w$])with${GAP}*\(`,
    String.raw`(?<![.\w$])Function${GAP}*\(`,
    // Coercion calls a `toString` of the program's own; a plain call of one is harmless.
    String.raw`(?<!\.)\btoString\b|\.toString${GAP}*(?:\|\||\?\?)?=(?!=)`,
    // Probes take the functions of Math to be the built-in ones, and an array's `join` coerces it.
    String.raw`\b(?:Math\.\w+|\.Math|Array\.prototype\.join)\s*=(?!=)`,
  ].join('|'),
  'u',
);

/**
 * Whether the file may define getters, proxies or coercions, or bend the lookup of names. Value probes are sound only
 * if no file of the program does. It reads text, not syntax, so it errs towards true.
 */
export function mayHideEffects(text: string): boolean {
  const rest = text.replace(EXPORT_DEFINITION, (definition: string, _quote: string, at: number) => {
    const descriptor = text.slice(at + definition.length, at + 500).replace(FORWARDING_GETTER, '');
    return PLAIN_DESCRIPTOR.test(descriptor) ? '' : definition;
  });
  return SIGNS.test(rest);
}
