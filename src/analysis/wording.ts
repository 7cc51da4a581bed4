// Phrases that messages about orders and splits share.

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function firstOf(size: number, relations: number): string {
  return `first ${size === 1 ? '' : `${size} `}of ${plural(relations, 'relation')}`;
}

/** The first few names in quotes, and how many more there are. */
export function someNames(names: string[]): string {
  const shown = names.slice(0, 3).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}

/** A time in seconds, as savings are given. Nothing takes no time, so the least is a hundredth. */
export function seconds(ms: number): string {
  return `${(Math.max(ms, 10) / 1000).toFixed(ms < 995 ? 2 : ms < 99_950 ? 1 : 0)} s`;
}

/** A p-value with its sign, such as `= 0.031`. */
export function pValue(p: number): string {
  return p < 0.001 ? '< 0.001' : `= ${p.toFixed(3)}`;
}

/** Whole points, but never a 0% or 100% that is only rounding. */
export function percent(value: number): string {
  const whole = Math.round(value);
  if (whole === 100 && value < 100 - 1e-9) return `${Math.min(value, 99.9).toFixed(1)}%`;
  if (whole === 0 && value > 1e-9) return `${Math.max(value, 0.1).toFixed(1)}%`;
  return `${whole}%`;
}

export function unrankedAdvice(unranked: string[]): string {
  const [they, are] = unranked.length === 1 ? ['it runs', 'is'] : ['they run', 'are'];
  return `${someNames(unranked)} ${are} not ranked yet, so ${they} first and in addition. Run a campaign (\`morphrank run\`) and write the order again.`;
}
