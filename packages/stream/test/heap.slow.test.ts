import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import * as Result from "effect/Result"
import * as Schedule from "effect/Schedule"
import * as EffectStream from "effect/Stream"
import { Collector, FiberPool, Resource, Stream, Topic } from "millrace"
import { expect, test } from "vitest"

const WARM_UP = 3000
const MEASURED = 20_000
/** Less than the smallest object for each element. */
const MOST_BYTES_PER_ELEMENT = 10

async function heapSize() {
  await new Promise(setImmediate)
  globalThis.gc!()
  return process.memoryUsage().heapUsed
}

/** How much the heap grows for each element, while the run is still open. A leak shows in both stretches; noise does not. */
async function growthOf(stream: Stream<unknown, unknown>) {
  const sizes: Array<number> = []
  let count = 0
  for await (const _ of stream) {
    if (++count % MEASURED === WARM_UP && sizes.push(await heapSize()) === 3) break
  }
  return Math.min(sizes[1] - sizes[0], sizes[2] - sizes[1]) / MEASURED
}

const naturals = Stream.range(1, Infinity)
const handle = Resource.make(Effect.succeed({}), () => Effect.void)
const held = Stream.fromResource(handle)
const waiting = naturals.mapEffect((n) => Effect.sync(() => n))
// An operator that drops elements never holds its source back, so this one must pause of its own accord.
const pausing = naturals.mapPromise(async (n) => n)
const within = (scoped, use) => Stream.fromResource(scoped).flatMap(use)

const viaConcat = (n: number) => Stream.make(n).concat(Stream.suspend(() => viaConcat(n + 1)))
const viaFlatMap = (n: number) => Stream.fromEffect(Effect.sync(() => n)).flatMap(() => viaFlatMap(n + 1).prepend([n]))
const viaCatch = () => Stream.make(1).concat(Stream.fail("again")).catch(viaCatch)

const shapes: Record<string, Stream<unknown, unknown>> = {
  "pure stages": naturals.map((n) => ({ n })).filter(() => true),
  "a bracket per element": naturals.flatMap(() => held),
  "a bracket per element, concurrently": naturals.flatMap(() => held, { concurrency: 4 }),
  "a finalizer per element": naturals.flatMap((n) => Stream.make(n).ensuring(Effect.void)),
  "a bracket repeated for ever": held.forever(),
  "a repeat on a schedule": Stream.make(1).repeat(Schedule.recurs(1e9)),
  "a retry after every element": Stream.make(1).concat(Stream.fail("again")).retry(Schedule.recurs(1)),
  "recursion through concat": viaConcat(0),
  "recursion through flatMap": viaFlatMap(0),
  "recursion through catch": viaCatch(),
  "a merge beside a silent side": waiting.merge(Stream.never),
  "a silent side of zipLatest": waiting.zipLatest(Stream.make(1).concat(Stream.never)),
  "a switch on every element": pausing.switchMap((n) => Stream.make(n).concat(Stream.never)),
  "a concurrent map": naturals.mapEffect((n) => Effect.as(Effect.yieldNow, n), { concurrency: 64 }),
  "a concurrent map with ever new keys": naturals.mapPromise(async (n) => n, { concurrency: 8, key: (n) => [n] }),
  "promises that ask for their signal": naturals.mapPromise(async (_, { signal }) => signal.aborted, {
    concurrency: 8,
  }),
  "a pool": within(FiberPool.bounded({ size: 2 }), (pool) => naturals.mapEffect(Effect.succeed, { pool })),
  "a buffer that slides": pausing.buffer({ capacity: 2, strategy: "sliding" }).mapPromise(async (n) => await n),
  "a topic that nobody reads": within(Topic.make({ capacity: 4 }), (topic) => naturals.tap((n) => topic.publish(n))),
  "subscribers who come and go": within(Topic.make({ capacity: 4, key: (n) => n }), (topic) =>
    naturals.tap((n) => Effect.scoped(topic.subscribe(n))),
  ),
  "a partition with one side gone": within(
    naturals.partition((n) => (n % 2 ? Result.succeed(n) : Result.fail(n))),
    ([odd, even]) => even.take(1).concat(odd),
  ),
  "a shared stream": Stream.unwrap(waiting.share({ capacity: 4, replay: 2 })),
  "timers over a source that keeps waiting": Stream.from(async function* () {
    for (;;) yield 1
  })
    .failAfterIdle("1 hour")
    .groupedWithin(1, "1 hour"),
  "a silent source that is given up again and again": Stream.never
    .interruptWhen(Effect.void)
    .failAfterIdle("1 hour")
    .prepend([1])
    .forever(),
  "a watcher that never fires": waiting.interruptWhen(Effect.never).abortOn(new AbortController().signal),
  "a queue": within(Queue.bounded(64), (queue) =>
    Stream.fromQueue(queue).drainFork(Stream.fromEffect(naturals.runIntoQueue(queue))),
  ),
  "distinct with a capacity": naturals.distinct({ key: (n) => [n], capacity: 100 }),
  "a group that never ends": waiting
    .observe("heap")
    .share({ capacity: 64 })
    .pipe((shared) => within(shared, (all) => all.drainFork(all.groupAdjacentBy(() => 1, Collector.mean())))),
  "a trip through Effect's Stream": Stream.from(EffectStream.map(waiting, String)),
}

test.each(Object.keys(shapes))("%s runs in constant memory", async (shape) => {
  expect(await growthOf(shapes[shape])).toBeLessThan(MOST_BYTES_PER_ELEMENT)
})

test("a planted leak of one small object for each element is caught", async () => {
  const leaked: Array<object> = []
  expect(await growthOf(naturals.map((n) => leaked.push({ n })))).toBeGreaterThan(MOST_BYTES_PER_ELEMENT)
})
