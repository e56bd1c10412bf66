/**
 * The chance that a pair is a candidate: that it is equal on all the variables of some key.
 * The keys are held as a binary decision diagram, so that the chance costs a few hundred steps at most.
 */
export class Coverage {
  /** Three cells a node: its variable, and the nodes for unequal and equal. Nodes 0 and 1 are "no" and "yes". */
  private readonly nodes: number[] = [0, 0, 0, 0, 1, 1];
  private readonly known = new Map<string, number>();
  private readonly root: number;
  private readonly chances: Float64Array;

  /** Each key has a bit for each of its variables. */
  constructor(private readonly keys: readonly number[]) {
    this.root = this.nodeFor(keys);
    this.chances = new Float64Array(this.nodes.length / 3);
  }

  covers(equal: number): boolean {
    return this.keys.some((key) => (key & equal) === key);
  }

  /** `equal` is each variable's chance of being equal, independently. */
  chance(equal: ArrayLike<number>): number {
    const { nodes, chances } = this;
    chances[1] = 1;
    for (let node = 2; node < chances.length; node++) {
      const chance = equal[nodes[3 * node]];
      chances[node] = (1 - chance) * chances[nodes[3 * node + 1]] + chance * chances[nodes[3 * node + 2]];
    }
    return chances[this.root];
  }

  private nodeFor(given: readonly number[]): number {
    if (given.length === 0 || given.includes(0)) return given.length === 0 ? 0 : 1;
    const distinct = [...new Set(given)].sort((x, y) => x - y);
    const keys = distinct.filter(
      (key) => !distinct.some((other) => other !== key && (other & key) === other),
    );
    const known = this.known.get(keys.join());
    if (known !== undefined) return known;
    const variable = 31 - Math.clz32(keys[keys.length - 1]);
    const unequal = this.nodeFor(keys.filter((key) => !(key >> variable)));
    const equal = this.nodeFor(keys.map((key) => key & ~(1 << variable)));
    const node = this.nodes.push(variable, unequal, equal) / 3 - 1;
    this.known.set(keys.join(), node);
    return node;
  }
}
