// Scales attributes to a common range, so that none outweighs another through its unit.

export interface Range {
  min: number;
  max: number;
}

/** The range of each column. There must be at least one row. */
export function fitRanges(rows: number[][]): Range[] {
  const ranges = rows[0].map((value) => ({ min: value, max: value }));
  for (const row of rows) {
    for (let column = 0; column < ranges.length; column++) {
      const range = ranges[column];
      if (row[column] < range.min) range.min = row[column];
      if (row[column] > range.max) range.max = row[column];
    }
  }
  return ranges;
}

/** Maps each range to [0, 1]. A value outside its range stays outside; a constant attribute says nothing and becomes 0. */
export function normalise(row: number[], ranges: Range[]): number[] {
  return ranges.map(({ min, max }, column) => (max === min ? 0 : (row[column] - min) / (max - min)));
}
