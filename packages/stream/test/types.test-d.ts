import * as Context from "effect/Context"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Match from "effect/Match"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import * as Sink from "effect/Sink"
import * as EffectStream from "effect/Stream"
import {
  Collector,
  type DecodeError,
  type Either,
  type FiberPool,
  type Pipe,
  type PoolRejectedError,
  Resource,
  Stream,
  type UnsortedError,
} from "millrace"
import { expectTypeOf } from "vitest"
import { z } from "zod"

class Missing extends Data.TaggedError("Missing")<{ id: number }> {}
class Denied extends Data.TaggedError("Denied")<{ user: string }> {}
class Db extends Context.Service<Db, { name(id: number): Effect.Effect<string, Missing> }>()("Db") {}

interface Row {
  sensor: string
  value: number
}
declare const rows: Stream<Row>
declare const risky: Stream<number, Missing | Denied>

// Elements, errors and services are inferred through a long chain.
const names = Stream.range(1, 9)
  .filter((n) => n > 1)
  .mapEffect((id) => Db.use((db) => db.name(id)))
  .flatMap((name) => (name === "" ? Stream.fail(new Denied({ user: name })) : Stream.make(name)))
  .zipWithIndex()
  .concat(EffectStream.make(null))
  .filter((pair) => pair !== null)
  .map(([name, index]) => ({ name, index }))
  .grouped(2)
  .flattenIterable()
  .retry(Schedule.recurs(1))
expectTypeOf(names).toEqualTypeOf<Stream<{ name: string; index: number }, Missing | Denied, Db>>()
expectTypeOf(names.provide(Layer.succeed(Db, { name: () => Effect.succeed("") })).runCount()).toEqualTypeOf<
  Effect.Effect<number, Missing | Denied>
>()
expectTypeOf(Stream.fromResource(Resource.make(Db, () => Effect.void)).map(() => 1)).toEqualTypeOf<
  Stream<number, never, Db>
>()
expectTypeOf(Stream.unfold(3, (n) => Effect.succeed(n > 0 ? [`${n}`, n - 1] : undefined))).toEqualTypeOf<
  Stream<string>
>()

// It is one of Effect's streams, and an async iterable.
expectTypeOf(EffectStream.runCollect(risky)).toEqualTypeOf<Effect.Effect<Array<number>, Missing | Denied>>()
expectTypeOf(risky.through(EffectStream.map(String))).toEqualTypeOf<Stream<string, Missing | Denied>>()
expectTypeOf(risky.run(Sink.sum)).toEqualTypeOf<Effect.Effect<number, Missing | Denied>>()
expectTypeOf(risky).toExtend<AsyncIterable<number>>()
expectTypeOf(Stream.from(risky)).toEqualTypeOf<Stream<number, Missing | Denied>>()
expectTypeOf(Stream.from("abc")).toEqualTypeOf<Stream<string>>()
expectTypeOf(Stream.from(new Map([[1, "a"]]))).toEqualTypeOf<Stream<[number, string]>>()
declare const words: (signal: AbortSignal) => AsyncGenerator<string>
expectTypeOf(Stream.from(words)).toEqualTypeOf<Stream<string, unknown>>()
expectTypeOf(Stream.from(words, () => new Missing({ id: 1 }))).toEqualTypeOf<Stream<string, Missing>>()
expectTypeOf(Stream.from(new ReadableStream<number>())).toEqualTypeOf<Stream<number, unknown>>()

// Collectors nest, with no annotation.
const summary = rows.run(
  Collector.groupBy(
    (row) => row.sensor,
    Collector.all({
      count: Collector.count(),
      mean: Collector.mean((row) => row.value),
      high: Collector.filtering(
        (row) => row.value > 9,
        Collector.mapping((row) => row.value, Collector.toArray()),
      ),
      ends: Collector.all([Collector.first(), Collector.maxBy((a, b) => a.value - b.value)]),
    }),
  ),
)
expectTypeOf<Effect.Success<typeof summary>>().toEqualTypeOf<
  Map<string, { count: number; mean: number; high: Array<number>; ends: [Option.Option<Row>, Option.Option<Row>] }>
>()
const standalone = Collector.all({ count: Collector.count(), top: Collector.max((row: Row) => row.value) })
expectTypeOf(standalone).toEqualTypeOf<Collector<Row, { count: number; top: number }>>()
expectTypeOf(Stream.range(1, 2).run(Collector.all({ sum: Collector.sum() }))).toEqualTypeOf<
  Effect.Effect<{ sum: number }>
>()
declare const mixed: Stream<string | number>
expectTypeOf(mixed.run(Collector.find((a) => typeof a === "string"))).toEqualTypeOf<
  Effect.Effect<Option.Option<string>>
>()
expectTypeOf(mixed.takeWhile((a) => typeof a === "number")).toEqualTypeOf<Stream<number>>()
const textLength = mixed.run(
  Collector.filtering(
    (a) => typeof a === "string",
    Collector.sum((text) => text.length),
  ),
)
expectTypeOf(textLength).toEqualTypeOf<Effect.Effect<number>>()

// catchTag narrows.
expectTypeOf(risky.catchTag("Missing", (error) => Stream.make(error.id))).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(risky.catchTag(["Missing", "Denied"], () => Stream.empty)).toEqualTypeOf<Stream<number>>()
expectTypeOf(
  risky.catchTag(
    "Missing",
    () => Stream.empty,
    (error) => Stream.make(error.user),
  ),
).toEqualTypeOf<Stream<number | string>>()

expectTypeOf(mixed.decode(z.object({ id: z.number() }))).toEqualTypeOf<Stream<{ id: number }, DecodeError>>()
expectTypeOf(mixed.decode(Schema.FiniteFromString)).toEqualTypeOf<Stream<number, DecodeError>>()
expectTypeOf(rows.joinSorted(mixed, { left: (row) => row.sensor, right: String, how: "left" })).toEqualTypeOf<
  Stream<[Row, string | number | undefined], UnsortedError>
>()
expectTypeOf(Stream.mergeSorted([risky, Stream.range(1, 2)], (a, b) => a - b)).toEqualTypeOf<
  Stream<number, Missing | Denied | UnsortedError>
>()
const label: Pipe<number, string> = (numbers) => numbers.map(String)
expectTypeOf(risky.through(label)).toEqualTypeOf<Stream<string, Missing | Denied>>()

// Misuse does not compile.
// @ts-expect-error a service is missing
void names.toArray()
// @ts-expect-error an Effect is no source of elements
Stream.from(Effect.succeed(1))
// @ts-expect-error there is no such tag
risky.catchTag("Other", () => Stream.empty)
// @ts-expect-error rows are not numbers
rows.runSum()
// @ts-expect-error rows are not numbers
rows.run(Collector.sum())
// @ts-expect-error rows are not numbers
rows.run(Collector.all({ sum: Collector.sum() }))
// @ts-expect-error rows are not iterable
rows.flattenIterable()
// @ts-expect-error a promise is not an Effect
rows.mapEffect(async (row) => row)
// @ts-expect-error the pipe takes numbers
rows.through(label)
// @ts-expect-error the failure is not handled
export const safe: Stream<number> = risky

// Concurrency adds only the errors that its options can bring.
declare const pool: FiberPool
expectTypeOf(
  rows.mapEffect((row) => Effect.succeed(row.value), { concurrency: 4, key: (row) => row.sensor }),
).toEqualTypeOf<Stream<number>>()
expectTypeOf(rows.mapEffect((row) => Effect.succeed(row.value), { pool })).toEqualTypeOf<
  Stream<number, PoolRejectedError>
>()
expectTypeOf(rows.mapPromise(async (row) => row.value, { retry: Schedule.recurs(2) })).toEqualTypeOf<
  Stream<number, unknown>
>()
expectTypeOf(rows.mapPromise(async (row) => row.value, { mapError: () => new Missing({ id: 1 }) })).toEqualTypeOf<
  Stream<number, Missing>
>()
expectTypeOf(rows.mapPromise(async (row) => row.value, { mode: "result", mapError: String })).toEqualTypeOf<
  Stream<Either<number, string>>
>()
expectTypeOf(
  risky.fanOut({ sum: (all) => all.runSum(), names: (all) => all.runForEach((id) => Db.use((db) => db.name(id))) }),
).toEqualTypeOf<Effect.Effect<{ sum: number; names: void }, Missing | Denied, Db>>()
expectTypeOf(
  rows.fanOut([(all) => all.runCount(), () => Effect.fail(new Missing({ id: 1 }))], { mode: "result" }),
).toEqualTypeOf<Effect.Effect<[Either<number>, Either<never, Missing>]>>()

// What a call leaves unsaid is `never`, and not whatever its surroundings would accept.
expectTypeOf(rows.fanOut([(all) => all.run(Collector.count())])).toEqualTypeOf<Effect.Effect<[number]>>()
export const retried = Stream.mergeAll([
  risky.retry(2),
  risky.retry({ times: 2, while: ({ _tag }) => _tag === "Missing" }),
])
expectTypeOf(retried).toEqualTypeOf<typeof risky>()

// `from` keeps a stream's services when its errors are mapped, and can be given to `pipe`.
declare const theirs: EffectStream.Stream<number, Missing, Db>
expectTypeOf(Stream.from(theirs, () => new Denied({ user: "" }))).toEqualTypeOf<Stream<number, Denied, Db>>()
expectTypeOf(Stream.from(names, String)).toEqualTypeOf<Stream<{ name: string; index: number }, string, Db>>()
expectTypeOf(theirs.pipe(Stream.from)).toEqualTypeOf<Stream<number, Missing, Db>>()
expectTypeOf(Stream.from(() => theirs)).toEqualTypeOf<Stream<number, Missing, Db>>()
expectTypeOf(Stream.from([1, 2])).toEqualTypeOf<Stream<number>>()
expectTypeOf(Stream.from<number>([])).toEqualTypeOf<Stream<number>>()
expectTypeOf(Stream.from<string, Missing>(words, () => new Missing({ id: 1 }))).toEqualTypeOf<Stream<string, Missing>>()
expectTypeOf(Stream.from<number, Missing, Db>(theirs)).toEqualTypeOf<Stream<number, Missing, Db>>()
expectTypeOf(
  Stream.from(async function* (signal) {
    yield signal.aborted
  }),
).toEqualTypeOf<Stream<boolean, unknown>>()

// The branches of a `Match` unify.
const matched = Match.value(1 as number).pipe(
  Match.when(1, () => risky),
  Match.orElse(() => Stream.from(theirs).map(String)),
)
expectTypeOf(matched).toEqualTypeOf<Stream<number | string, Missing | Denied, Db>>()

// Plain and async callbacks add no errors or services, and Effects add theirs.
const lookUp = (id: number) => Db.use((db) => db.name(id))
const audit = Effect.asVoid(Db)
declare const numbers: Stream<number, Denied>
expectTypeOf(numbers.tap((n) => console.log(n))).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.tap(async (n) => n, { concurrency: 2 })).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.tap(lookUp)).toEqualTypeOf<Stream<number, Denied | Missing, Db>>()
expectTypeOf(numbers.tap((n) => n > 1 && lookUp(n))).toEqualTypeOf<Stream<number, Denied | Missing, Db>>()
expectTypeOf(numbers.runForEach((n) => n)).toEqualTypeOf<Effect.Effect<void, Denied>>()
expectTypeOf(numbers.runForEach(async (n) => n)).toEqualTypeOf<Effect.Effect<void, Denied>>()
expectTypeOf(numbers.runForEach(lookUp)).toEqualTypeOf<Effect.Effect<void, Denied | Missing, Db>>()
expectTypeOf(numbers.tapError((error) => error.user)).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.tapError(async (error) => error.user)).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.tapError(() => lookUp(1))).toEqualTypeOf<Stream<number, Denied | Missing, Db>>()
expectTypeOf(numbers.ensuring(() => {})).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.ensuring(async () => 1)).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.ensuring(audit)).toEqualTypeOf<Stream<number, Denied, Db>>()
expectTypeOf(numbers.ensuring(() => audit)).toEqualTypeOf<Stream<number, Denied, Db>>()
expectTypeOf(numbers.onExit(async (exit) => exit._tag)).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.onExit(() => audit)).toEqualTypeOf<Stream<number, Denied, Db>>()
expectTypeOf(numbers.onError(() => audit)).toEqualTypeOf<Stream<number, Denied, Db>>()
// @ts-expect-error A finalizer has nowhere to send a typed failure.
numbers.onExit(() => lookUp(1))
expectTypeOf(Stream.unfold(3, (n) => (n > 0 ? [`${n}`, n - 1] : undefined))).toEqualTypeOf<Stream<string>>()
expectTypeOf(Stream.unfold(3, async (n) => (n > 0 ? [`${n}`, n - 1] : undefined))).toEqualTypeOf<Stream<string>>()
expectTypeOf(Stream.unfold(3, (n) => Effect.map(lookUp(n), (name) => [name, n] as const))).toEqualTypeOf<
  Stream<string, Missing, Db>
>()
expectTypeOf(Stream.paginate(1, async (page) => [["a"], page < 3 ? page + 1 : null])).toEqualTypeOf<Stream<string>>()
expectTypeOf(
  Stream.paginate(1, (page) => Effect.map(lookUp(page), (name) => [[name], Option.some(page + 1)] as const)),
).toEqualTypeOf<Stream<string, Missing, Db>>()
expectTypeOf(numbers.flatMap((n) => [n, `${n}`])).toEqualTypeOf<Stream<number | string, Denied>>()
expectTypeOf(numbers.flatMap((n) => new Set([n]))).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(numbers.flatMap(() => words(AbortSignal.abort()))).toEqualTypeOf<Stream<string, unknown>>()
expectTypeOf(numbers.flatMap((n) => (n > 1 ? theirs : []))).toEqualTypeOf<Stream<number, Denied | Missing, Db>>()
// @ts-expect-error A string would come apart into letters.
numbers.flatMap(String)
expectTypeOf(numbers.forEach((n) => n + 1, { concurrency: 2 })).toEqualTypeOf<Promise<void>>()
expectTypeOf(numbers.forEach(String, { mode: "result", mapError: (_, n) => n })).toEqualTypeOf<Promise<Array<number>>>()
// @ts-expect-error A promise cannot ask for services.
void names.forEach(() => {})

// The names shared with Effect narrow errors as they do there.
expectTypeOf(risky.catchTags({ Missing: ({ id }) => Stream.make(String(id)) })).toEqualTypeOf<
  Stream<number | string, Denied>
>()
// @ts-expect-error There is no such error.
risky.catchTags({ Mising: () => Stream.empty })
expectTypeOf(
  risky.catchIf(
    (error) => error instanceof Missing,
    () => Stream.empty,
  ),
).toEqualTypeOf<Stream<number, Denied>>()
expectTypeOf(names.provideService(Db, { name: () => Effect.succeed("") }).drain()).toEqualTypeOf<
  Stream<never, Missing | Denied>
>()
expectTypeOf(numbers.transduce(Sink.take(2))).toEqualTypeOf<Stream<Array<number>, Denied>>()

// And they add the errors and services of their Effects.
type LookedUp<A> = Stream<A, Denied | Missing, Db>
const lengthOf = (id: number) => Effect.map(lookUp(id), (name) => name.length)
expectTypeOf(numbers.filterEffect((n) => Effect.as(lookUp(n), true), { concurrency: 2 })).toEqualTypeOf<
  LookedUp<number>
>()
expectTypeOf(numbers.filterMapEffect((n) => Effect.map(lookUp(n), Result.succeed))).toEqualTypeOf<LookedUp<string>>()
expectTypeOf(
  numbers.scanEffect(
    () => 0,
    (sum, n) => lengthOf(sum + n),
  ),
).toEqualTypeOf<LookedUp<number>>()
expectTypeOf(
  numbers.runFoldEffect(
    () => 0,
    (sum, n) => lengthOf(sum + n),
  ),
).toEqualTypeOf<Effect.Effect<number, Denied | Missing, Db>>()
expectTypeOf(numbers.tapCause(() => lookUp(1))).toEqualTypeOf<LookedUp<number>>()
expectTypeOf(numbers.onStart(lookUp(1))).toEqualTypeOf<LookedUp<number>>()
expectTypeOf(numbers.onEnd(lookUp(1))).toEqualTypeOf<LookedUp<number>>()
expectTypeOf(numbers.zipLatestWith(Stream.fromEffect(lookUp(1)), (n, name) => name.repeat(n))).toEqualTypeOf<
  LookedUp<string>
>()
expectTypeOf(Stream.fromSchedule(Schedule.spaced(1))).toEqualTypeOf<Stream<number>>()
expectTypeOf(Stream.scoped(Stream.fromEffect(Effect.acquireRelease(lookUp(1), () => Effect.void)))).toEqualTypeOf<
  Stream<string, Missing, Db>
>()

// `from` is as exact in generic code.
export const generic = {
  iterable: <A, I extends Iterable<A>>(items: I & Iterable<A>): Stream<A> => Stream.from(items),
  array: <T extends Array<number>>(items: T): Stream<number> => Stream.from(items),
  async: <A>(items: AsyncIterable<A>): Stream<A, Missing> => Stream.from(items, () => new Missing({ id: 1 })),
  stream: <A, E, R>(stream: EffectStream.Stream<A, E, R>): Stream<A, E, R> => Stream.from(stream),
  literal: (): Stream<"a" | "b"> => Stream.from(["a"]),
}
expectTypeOf(Stream.from(process.stdin).map(String)).toEqualTypeOf<Stream<string, unknown>>()
