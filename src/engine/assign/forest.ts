import { sequence } from "../columns/arrays.ts";

/** Disjoint sets of numbers, each known by its lowest member. */
export class Forest {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = sequence(size);
  }

  root(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(x: number, y: number): void {
    const rootX = this.root(x);
    const rootY = this.root(y);
    this.parents[Math.max(rootX, rootY)] = Math.min(rootX, rootY);
  }
}
