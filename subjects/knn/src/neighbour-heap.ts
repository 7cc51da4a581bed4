// The best neighbours found so far.

export interface Neighbour {
  label: number;
  squaredDistance: number;
}

/** Keeps the k nearest neighbours offered, in a max-heap, and beside it those that tie with the farthest of them. */
export class NeighbourHeap {
  private readonly k: number;
  private readonly heap: Neighbour[] = [];
  private ties: Neighbour[] = [];

  constructor(k: number) {
    this.k = k;
  }

  /** The squared distance beyond which an offer is turned down. */
  reach(): number {
    return this.heap.length < this.k ? Infinity : this.heap[0].squaredDistance;
  }

  offer(neighbour: Neighbour): void {
    const reach = this.reach();
    if (this.heap.length < this.k) {
      this.heap.push(neighbour);
      this.siftUp(this.heap.length - 1);
    } else if (neighbour.squaredDistance === reach) {
      this.ties.push(neighbour);
    } else if (neighbour.squaredDistance < reach) {
      const displaced = this.heap[0];
      this.heap[0] = neighbour;
      this.siftDown(0);
      if (this.reach() === reach) this.ties.push(displaced);
      else this.ties = [];
    }
  }

  /** Nearest first. */
  neighbours(): Neighbour[] {
    return [...this.heap, ...this.ties].sort((a, b) => a.squaredDistance - b.squaredDistance);
  }

  private siftUp(child: number): void {
    while (child > 0) {
      const parent = (child - 1) >> 1;
      if (!this.isFarther(child, parent)) return;
      this.swap(child, parent);
      child = parent;
    }
  }

  private siftDown(parent: number): void {
    for (let child = 2 * parent + 1; child < this.heap.length; child = 2 * parent + 1) {
      if (child + 1 < this.heap.length && this.isFarther(child + 1, child)) child++;
      if (!this.isFarther(child, parent)) return;
      this.swap(child, parent);
      parent = child;
    }
  }

  private isFarther(a: number, b: number): boolean {
    return this.heap[a].squaredDistance > this.heap[b].squaredDistance;
  }

  private swap(a: number, b: number): void {
    [this.heap[a], this.heap[b]] = [this.heap[b], this.heap[a]];
  }
}
