// A k-d tree: finds the nearest points without measuring the distance to all of them.
import { NeighbourHeap, type Neighbour } from './neighbour-heap.js';
import { fitRanges } from './normalise.js';

export interface Point {
  position: number[];
  label: number;
}

/** Along `axis`, no point of `below` lies above `threshold`, and no point of `above` lies below it. */
interface Split {
  axis: number;
  threshold: number;
  below: Tree;
  above: Tree;
}

export type Tree = Split | Point[];

/** Scanning this many points costs less than splitting them further. */
const LEAF_SIZE = 8;

/** Splits at the median of the widest axis. */
export function buildTree(points: Point[]): Tree {
  if (points.length <= LEAF_SIZE) return points;
  const axis = widestAxis(points);
  if (axis === undefined) return points;
  const sorted = points.toSorted((a, b) => a.position[axis] - b.position[axis]);
  const middle = sorted.length >> 1;
  return {
    axis,
    threshold: sorted[middle].position[axis],
    below: buildTree(sorted.slice(0, middle)),
    above: buildTree(sorted.slice(middle)),
  };
}

/** Undefined when all points coincide. */
function widestAxis(points: Point[]): number | undefined {
  let widest: number | undefined;
  let widestSpread = 0;
  fitRanges(points.map((point) => point.position)).forEach(({ min, max }, axis) => {
    if (max - min > widestSpread) {
      widest = axis;
      widestSpread = max - min;
    }
  });
  return widest;
}

/** The k points nearest to the target, and all that tie with the farthest of them; nearest first. */
export function nearest(tree: Tree, target: number[], k: number): Neighbour[] {
  const heap = new NeighbourHeap(k);
  search(tree, target, heap);
  return heap.neighbours();
}

function search(tree: Tree, target: number[], heap: NeighbourHeap): void {
  if (Array.isArray(tree)) {
    for (const { position, label } of tree) heap.offer({ label, squaredDistance: squaredDistance(position, target) });
    return;
  }
  const offset = target[tree.axis] - tree.threshold;
  const [near, far] = offset < 0 ? [tree.below, tree.above] : [tree.above, tree.below];
  search(near, target, heap);
  // Equality counts: the far side may hold a tie.
  if (offset * offset <= heap.reach()) search(far, target, heap);
}

function squaredDistance(a: number[], b: number[]): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) {
    const difference = a[axis] - b[axis];
    sum += difference * difference;
  }
  return sum;
}
