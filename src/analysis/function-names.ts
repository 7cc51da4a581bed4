// Names the function around a mutant whose engine does not: a patch, a table or Stryker's report.
// It goes by indentation and the look of declarations, so that it serves any language.
import type { Matrix } from '../model/campaign.js';
import { linesOf, type CampaignSource } from '../model/source-place.js';

/** A longer line is generated, and would keep the patterns busy. */
const LONGEST_LINE = 300;
const CLASS = /^(?:[a-z]+ )*(?:class|impl|trait|interface|enum|object)(?:<[^>]*>)? (?:[\w:<>]+ for )?([\w$]+)/;
const FUNCTIONS = [
  /^(?:[a-z]+(?:\(\w+\))? )*(?:def|fn|fun|func|function\*?|sub) +(?:\([^)]*\) )?([\w$]+)/,
  /^(?:[a-z]+ )*([\w$]+)(?::[^=]+)? ?[=:] ?(?:async )?(?:function\b|(?:\([^)]*\)(?::[^=]+)?|[\w$]+) =>)/,
  // As in C and Java, and a method of JavaScript.
  /^(?:[\w$:<>,.?*&[\]]+ +)*[*&#]*([\w$:~]+) ?\([^;"'()]*\)[^;=()]*\{/,
];
/** The first of several lines of such a declaration. Only a type or a modifier tells it from a call. */
const OPEN_DECLARATION = /^(?:[\w$:<>,.?*&[\]]+ +)+[*&#]*([\w$:~]+) ?\((?:[^;"'=()]*,)?$/;
const STATEMENT =
  /^(if|else|elif|for|foreach|while|do|switch|case|catch|try|with|return|throw|new|await|yield|assert|match|synchronized)\b/;
/** Comments and labels stand at any depth, and these brackets carry on with the declaration above. */
const NO_DEPTH = /^($|#(?![\w$]+\()|\/[/*]|\*[ /]|\*$|\w+:$|\{$|\))/;

function declaredBy(code: string, isInFunction: boolean): { name: string; isClass: boolean } | undefined {
  if (code.length > LONGEST_LINE || STATEMENT.test(code)) return undefined;
  const owner = CLASS.exec(code)?.[1];
  if (owner) return { name: owner, isClass: true };
  const patterns = isInFunction ? FUNCTIONS : [...FUNCTIONS, OPEN_DECLARATION];
  const name = patterns.map((pattern) => pattern.exec(code)?.[1]).find(Boolean);
  return name && name !== 'function' ? { name, isClass: false } : undefined;
}

/** For each line, the classes and functions around it, such as `Cart.total`. */
export function functionsByLine(lines: string[]): (string | undefined)[] {
  const open: { name: string; isClass: boolean; depth: number }[] = [];
  const isInFunction = (): boolean => open.some(({ isClass }) => !isClass);
  return lines.map((line, i) => {
    const [code, depth] = [line.trim(), line.search(/\S/)];
    if (!NO_DEPTH.test(code)) {
      while (open.length > 0 && open.at(-1)!.depth >= depth) open.pop();
      const declared = declaredBy(lines[i + 1]?.trim() === '{' ? `${code} {` : code, isInFunction());
      if (declared) open.push({ ...declared, depth });
    }
    return isInFunction() ? open.map(({ name }) => name).join('.') : undefined;
  });
}

/** Fills in `method`, where the mutants lack it and their source is known. */
export function nameFunctions(matrices: Matrix[], sources: CampaignSource[]): void {
  for (const { campaign, mutants } of matrices) {
    const own = new Map(
      sources.flatMap(({ file, text, campaigns }) => (campaigns.includes(campaign.id) ? [[file, text]] : [])),
    );
    const names = new Map<string, (string | undefined)[]>();
    for (const mutant of mutants) {
      const { file = '', line, method, className } = mutant;
      if (method !== undefined || className !== undefined || line === undefined || !own.has(file)) continue;
      if (!names.has(file)) names.set(file, functionsByLine(linesOf(own.get(file)!, file)));
      mutant.method = names.get(file)![line - 1];
    }
  }
}
