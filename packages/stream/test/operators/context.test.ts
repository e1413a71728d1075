import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as EffectStream from "effect/Stream"
import * as Tracer from "effect/Tracer"
import { Resource, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { bracketed, logged } from "../support/probes.ts"
import { outcomeOf, reasonsOf, simulate, simulateExit } from "../support/simulate.ts"

const Name = Context.Service<string>("test/Name")
const name = Effect.service(Name)
const named = (value) => Layer.succeed(Name, value)
const one = Stream.make(1)

describe("provide", () => {
  test.each([
    ["an effect", Stream.fromEffect(name)],
    ["an effect after a wait", one.mapEffect(() => Effect.delay(name, 5))],
    ["a concurrent task", one.mapEffect(() => Effect.delay(name, 5), { concurrency: 2 })],
    ["a merged stream", Stream.empty.merge(Stream.fromEffect(name))],
    ["a buffered stream", Stream.fromEffect(name).buffer({ capacity: 1 })],
    ["a timed stream", Stream.fromEffect(name).debounce(5)],
    ["an acquisition", Stream.fromResource(Resource.make(name, () => Effect.void))],
    ["a recovery", Stream.fail("no").catch(() => Stream.fromEffect(name))],
    ["a stream of Effect's", Stream.from(EffectStream.fromEffect(name))],
  ])("reaches %s upstream, and the nearest one wins", async (_, stream) => {
    expect(await simulate(stream.provide(named("near")).provide(named("far")).runCollect())).toEqual(["near"])
    expect(await stream.provide(Context.make(Name, "context")).toArray()).toEqual(["context"])
  })

  test("does not reach downstream, or a neighbour", async () => {
    const inner = Stream.fromEffect(name).provide(named("inner"))
    const all = inner.zip(Stream.fromEffect(name)).mapEffect((pair) => Effect.map(name, (last) => [...pair, last]))
    expect(await all.provide(named("outer")).toArray()).toEqual([["inner", "outer", "outer"]])
  })

  test("reaches a finalizer after a break", async () => {
    const seen = []
    const stream = Stream.make(1, 2).ensuring(Effect.map(name, (value) => seen.push(value)))
    for await (const _ of stream.provide(named("inner"))) break
    expect(seen).toEqual(["inner"])
  })

  test("builds a layer for each run, and releases it after the stream", async () => {
    const log = []
    const stream = bracketed(log, "stream", one, 5).provide(Layer.effect(Name, logged(log, "layer")))
    await simulate(stream.concat(stream).runDrain())
    expect(log).toEqual(Array(2).fill(["open layer", "open stream", "close stream", "close layer"]).flat())
  })

  test("shares a layer that is built already, unless it is to be local", async () => {
    const openings = async (options) => {
      const log = []
      const layer = Layer.effect(Name, logged(log, "layer"))
      await simulate(Effect.provide(one.provide(layer, options).runDrain(), layer))
      return log.length / 2
    }
    expect([await openings(undefined), await openings({ local: true })]).toEqual([1, 2])
  })

  test("a layer that fails is the stream's failure, and its finished part is released", async () => {
    const log = []
    const broken = Layer.effect(Name, Effect.andThen(logged(log, "layer"), Effect.fail("no")))
    expect(await outcomeOf(bracketed(log, "stream", one).provide(broken))).toEqual({
      items: [],
      reasons: [{ fail: "no" }],
    })
    expect(log).toEqual(["open layer", "close layer"])
  })
})

describe("withSpan", () => {
  /** The spans of a run, in the order in which they began. */
  async function spansOf(effect) {
    const spans = []
    const tracer = Tracer.make({ span: (options) => (spans.push(new Tracer.NativeSpan(options)), spans.at(-1)) })
    await simulateExit(Effect.withTracer(effect, tracer))
    return spans.map((span) => ({
      name: span.name,
      parent: Option.getOrUndefined(span.parent)?.name,
      millis: Number(span.status.endTime - span.status.startTime) / 1e6,
      reasons: reasonsOf(span.status.exit),
      attributes: Object.fromEntries(span.attributes),
    }))
  }
  const step = (label) => () => Effect.withSpan(Effect.sleep(10), label)

  test("is the parent of the spans upstream, concurrent ones too, and not of those downstream", async () => {
    const stream = one.tap(step("plain")).tap(step("forked"), { concurrency: 2 }).withSpan("stream").tap(step("after"))
    const spans = await spansOf(Effect.withSpan(stream.runDrain(), "run"))
    const parents = Object.fromEntries(spans.map((span) => [span.name, span.parent]))
    expect(parents).toEqual({ stream: "run", plain: "stream", forked: "stream", after: "run" })
  })

  test("is one span for each run, which lasts through the release and has the attributes", async () => {
    const stream = bracketed([], "a", one, 5).withSpan("load", { attributes: { table: "a" } })
    const span = { name: "load", millis: 5, reasons: [], attributes: { table: "a" } }
    expect(await spansOf(stream.concat(stream).runDrain())).toEqual([span, span])
  })

  test.each([
    ["a failure, though it is caught later", Stream.fail("no").withSpan("s").result().runDrain(), [{ fail: "no" }]],
    ["an early exit, as a success", Stream.range(1, 9).withSpan("s").runHead(), []],
    ["an interruption", Effect.timeout(Stream.never.withSpan("s").runDrain(), 5), ["interrupt"]],
  ])("ends with %s", async (_, run, reasons) => expect(await spansOf(run)).toMatchObject([{ reasons }]))
})
