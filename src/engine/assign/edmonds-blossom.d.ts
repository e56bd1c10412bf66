// The "fixed" release is edmonds-blossom with its variables declared, which a bundle in strict mode needs.
declare module "edmonds-blossom-fixed" {
  /** Gives each vertex's mate, or -1. */
  export default function blossom(edges: [from: number, to: number, weight: number][]): number[];
}
