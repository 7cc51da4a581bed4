// Turns neighbours into a prediction.
import type { Neighbour } from './neighbour-heap.js';

/** Keeps the weight of an exact match finite. */
const SMOOTHING = 0.001;

/** The label with the most weight, where a neighbour weighs the inverse of its distance. The lowest label wins a tie. */
export function vote(neighbours: Neighbour[]): number {
  const weights = new Map<number, number>();
  for (const { label, squaredDistance } of neighbours) {
    weights.set(label, (weights.get(label) ?? 0) + 1 / (Math.sqrt(squaredDistance) + SMOOTHING));
  }
  let winner = neighbours[0].label;
  let most = 0;
  for (const [label, weight] of weights) {
    if (weight > most || (weight === most && label < winner)) {
      winner = label;
      most = weight;
    }
  }
  return winner;
}
