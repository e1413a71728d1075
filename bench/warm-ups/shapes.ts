/** Callbacks over one type of element. Warming up on several makes a library's shared call sites megamorphic. */
export interface Shape<A> {
  readonly make: (n: number) => A
  readonly keep: (a: A) => boolean
  readonly weigh: (a: A) => number
  readonly add: (sum: number, a: A) => number
}

/** Runs `pipelines` once for each shape. */
export async function forEachShape(pipelines: <A>(shape: Shape<A>) => Promise<unknown>): Promise<void> {
  await pipelines({
    make: (n) => `#${n}`,
    keep: (s) => s !== "#7",
    weigh: (s) => s.length,
    add: (t, s) => t + s.length,
  })
  await pipelines({ make: (n) => ({ n }), keep: (o) => o.n % 5 > 0, weigh: (o) => o.n, add: (t, o) => t - o.n })
  await pipelines({ make: (n) => [n, n], keep: (p) => p[0]! > 9, weigh: (p) => p[1]!, add: (t, p) => t + p.length })
  await pipelines({ make: (n) => n / 7, keep: (x) => x > 1.5, weigh: (x) => x | 0, add: (t, x) => Math.max(t, x) })
  await pipelines({ make: (n) => n % 4 > 0, keep: (b) => b, weigh: (b) => Number(b), add: (t, b) => (b ? t + 1 : t) })
}
