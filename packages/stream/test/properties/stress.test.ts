import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as EffectStream from "effect/Stream"
import fc from "fast-check"
import { FiberPool, Resource, Stream } from "millrace"
import { getEventListeners } from "node:events"
import { expect, test } from "vitest"
import { forAwait } from "../laws/suite.ts"
import { gauge, upTo } from "../support/probes.ts"
import { reasonsOf, simulateExit } from "../support/simulate.ts"

// Random concurrent pipelines on the test clock. Every stage passes its elements on unchanged, so the sequential model
// is the input itself. For a longer run: MILLRACE_STRESS_SEEDS=100000 npm test -- stress
const SEEDS = Number(process.env.MILLRACE_STRESS_SEEDS ?? 2000)
const FIRST_SEED = Number(process.env.MILLRACE_STRESS_FROM ?? 0)

class World {
  readonly signal = new AbortController().signal
  readonly limits: Array<[ReturnType<typeof gauge>, number]> = []
  held = 0
  ordered = true
  /** The first element that some stage fails on. */
  poisoned = Infinity
  private readonly draws: Array<number>
  private drawn = 0

  constructor(seed: number) {
    this.draws = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 211 })
  }

  below(bound: number) {
    return this.draws[this.drawn++ % this.draws.length] % bound
  }

  pause() {
    const kind = this.below(6)
    return kind === 0 ? Effect.void : kind === 1 ? Effect.yieldNow : Effect.sleep(1 + this.below(20))
  }

  get resource() {
    const change = (by: number) => Effect.suspend(() => Effect.map(this.pause(), () => (this.held += by)))
    return Resource.make(change(1), () => change(-1))
  }

  /** A task of which at most `limit` may run at once. It takes a random time, holds a resource, and may be poisoned. */
  task(limit: number) {
    const meter = gauge()
    this.limits.push([meter, limit])
    const poison = this.below(8) === 0 ? 1 + this.below(12) : Infinity
    this.poisoned = Math.min(this.poisoned, poison)
    return (a: number) =>
      meter.around(
        this.resource.use(() => Effect.andThen(this.pause(), a === poison ? Effect.fail(a) : Effect.succeed(a))),
      )
  }

  unordered() {
    this.ordered = false
  }
}

const isEven = (a: number) => a % 2 === 0
const stages: Array<(s: Stream<number, any>, world: World, width: number) => Stream<number, any, any>> = [
  (s, w) => s.mapEffect(w.task(1)),
  (s, w, width) => s.mapEffect(w.task(width), { concurrency: width, buffer: w.below(3) }),
  (s, w, width) => s.mapEffect(w.task(Math.min(width, 2)), { concurrency: width, key: isEven }),
  (s, w, width) => (w.unordered(), s.mapEffect(w.task(width), { concurrency: width, unordered: true })),
  (s, w, width) => {
    const task = w.task(width)
    const pools = Stream.fromResource(FiberPool.bounded({ size: width, rate: { limit: 3, per: 10 } }))
    return pools.flatMap((pool) => s.mapEffect((a) => pool.run(task(a)), { pool, concurrency: 5 }))
  },
  (s, w, width) => s.mapPromise(async (a) => a, { concurrency: width, ...(w.below(2) && { retry: 1 }) }),
  (s, w, width) => {
    const task = w.task(width)
    w.unordered()
    const inner = (a: number) => Stream.fromResource(w.resource).flatMap(() => Stream.fromEffect(task(a)))
    return s.flatMap(inner, { concurrency: width, bufferSize: w.below(3) })
  },
  (s, w) => Stream.fromResource(w.resource).flatMap(() => s),
  (s, w) => s.buffer({ capacity: w.below(3) }),
  (s, w, width) => s.groupedWithin(width, 1 + w.below(15)).flattenIterable(),
  (s) => s.merge(Stream.tick(7).filter(() => false) as Stream<never>, { haltStrategy: "left" }),
  (s, w) => s.drainFork(Stream.fromResource(w.resource).flatMap(() => Stream.tick(9))),
  (s, w) => s.abortOn(w.signal).failAfterIdle("1 day").interruptWhen(Effect.never),
  (s, w, width) => s.rateLimit({ limit: width, per: 1 + w.below(9) }),
  (s) => s.zipLatest(Stream.make(0)).map(([a]) => a),
  (s, w) => Stream.unwrap(Effect.map(s.share({ capacity: w.below(3) }), (all) => all.zipWith(all, (a) => a))),
  (s, w) => (
    w.unordered(),
    s.groupByKey(isEven, { bufferSize: w.below(3) }).flatMap(([, group]) => group, { concurrency: "unbounded" })
  ),
  (s, w) => {
    w.unordered()
    const sides = s.partition((a) => (isEven(a) ? Result.succeed(a) : Result.fail(a)), { capacity: w.below(3) })
    return Stream.unwrap(Effect.map(sides, ([even, odd]) => even.merge(odd)))
  },
  (s) => Stream.from(EffectStream.fromChannel(s.channel)),
]

async function stress(seed: number) {
  const world = new World(seed)
  const input = upTo(world.below(13))
  let stream: Stream<number, any, any> = Stream.from(input).tap(() => world.pause())
  for (let depth = 1 + world.below(5); depth > 0; depth--) {
    stream = stages[world.below(stages.length)](stream, world, 2 + world.below(3))
  }

  const ending = ["end", "end", "take", "break", "interrupt"][world.below(5)]
  const wanted = ending === "take" || ending === "break" ? 1 + world.below(8) : Infinity
  const seen: Array<number> = []
  const consumed = stream.tap((a) => (seen.push(a), world.pause()))
  const run = ending === "break" ? forAwait(consumed, () => seen.length === wanted) : consumed.take(wanted).runDrain()
  const exit = await simulateExit(ending === "interrupt" ? Effect.timeoutOption(run, world.below(120)) : run)

  const reasons: Array<any> = reasonsOf(exit)
  const beforePoison = input.filter((a) => a < world.poisoned)
  const cutShort = ending === "interrupt" || seen.length === wanted
  if (world.ordered) expect(seen).toEqual(cutShort ? beforePoison.slice(0, seen.length) : beforePoison)
  else if (beforePoison.length === input.length && !cutShort) expect(seen.toSorted((a, b) => a - b)).toEqual(input)
  else expect(seen.filter((a, i) => !input.includes(a) || a === world.poisoned || seen.indexOf(a) !== i)).toEqual([])

  if (beforePoison.length === input.length || seen.length === wanted) expect(reasons).toEqual([])
  else if (!cutShort || reasons.length > 0)
    expect(reasons).toEqual([{ fail: world.ordered ? world.poisoned : expect.any(Number) }])

  for (const [meter, limit] of world.limits) expect([meter.running, meter.peak <= limit]).toEqual([0, true])
  expect([world.held, getEventListeners(world.signal, "abort").length]).toEqual([0, 0])
}

test(
  `${SEEDS} random concurrent pipelines match the sequential model, and leave nothing behind`,
  { timeout: SEEDS * 200 },
  async () => {
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      await stress(seed).catch((error) => {
        throw new Error(`Seed ${seed}: ${error.message}`, { cause: error })
      })
    }
  },
)
