// What can be told of source in any language with braces, without parsing it: its comments, and what encloses a line.

/** Whether each line is blank or a comment. */
export function idleLines(lines: string[]): boolean[] {
  let inComment = false;
  return lines.map((line) => {
    const text = line.trim();
    if (!inComment && !text.startsWith('/*')) return text === '' || text.startsWith('//');
    inComment = !text.includes('*/');
    return inComment || text.indexOf('*/') === text.length - 2;
  });
}

/** The line itself, then each line above that is indented less: the heads of the blocks around it. */
function headsAround(lines: string[], line: number): string[] {
  const heads: string[] = [];
  for (let i = Math.min(line, lines.length) - 1, depth = Infinity; i >= 0 && depth > 0; i--) {
    // A head may go on over several lines, up to one that opens with a bracket.
    const indent = /^\s*[{})\]]/.test(lines[i]) ? -1 : lines[i].search(/\S/);
    if (indent < 0 || indent >= depth) continue;
    heads.push(lines[i]);
    depth = indent;
  }
  return heads;
}

/** A key or method at the start of a line, or a name that follows a type or keyword. */
const DECLARED = [
  /^\s*(?:async\s+)?(?:(['"`])(?<quoted>.+?)\1|(?<bare>[\p{L}\p{N}_$]+))\s*(?::|\(.*\{\s*$)/u,
  /^(?!\s*(?:return|throw|await|else|new|if|while|for)\b)[^=(]*[\w>\]]\s+(?:`(?<quoted>.+?)`|(?<bare>[\p{L}\p{N}_$]+))\s*\(/u,
  /^\s*(?:export\s+)?const\s+(?<bare>[\p{L}\p{N}_$]+)\b.*=>/u,
];
/** Longer lines are made by tools. */
const LONGEST_HEAD = 500;

/** The names of the functions around a line, innermost first. */
export function namesAround(lines: string[], line: number): string[] {
  return headsAround(lines, line).flatMap((head) =>
    DECLARED.flatMap((pattern) => {
      const { quoted, bare } = pattern.exec(head.slice(0, LONGEST_HEAD))?.groups ?? {};
      return quoted?.replace(/\\(.)/g, '$1') ?? bare ?? [];
    }),
  );
}
