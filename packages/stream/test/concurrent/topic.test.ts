import * as Effect from "effect/Effect"
import * as Equal from "effect/Equal"
import * as Fiber from "effect/Fiber"
import * as Hash from "effect/Hash"
import * as Scope from "effect/Scope"
import { Topic } from "millrace"
import { expect, test } from "vitest"
import { recording } from "../operators/marbles.ts"
import { upTo } from "../support/probes.ts"
import { now, simulate } from "../support/simulate.ts"

const withTopic = (options, body) =>
  simulate(Effect.flatMap(Topic.make(options), (topic) => Effect.gen(() => body(topic))))
const together = (effects) => Effect.all(effects, { concurrency: "unbounded" })
/** Publishes each in turn, and gives the times at which they were accepted. */
const publishAll = (topic, messages) =>
  Effect.forEach([...messages], (each) => Effect.andThen(topic.publish(each), now))
const next = (count, stream) => Effect.map(stream.take(count).runCollect(), (messages) => messages.join(""))

test("a subscriber gets what is published from then on, and each run goes on from the last", () =>
  withTopic({ capacity: 8 }, function* (topic) {
    expect(yield* topic.publish("to nobody")).toBe(true)
    const early = yield* topic.subscribe()
    yield* publishAll(topic, "ab")
    const late = yield* topic.subscribe()
    yield* publishAll(topic, "cd")
    expect([yield* next(1, early), yield* next(3, early), yield* next(2, late)]).toEqual(["a", "bcd", "cd"])
  }))

test("a key, compared by value, picks the messages, and no key gets them all", () =>
  withTopic({ capacity: 8, key: (word) => [word[0]] }, function* (topic) {
    const [bees, all] = [yield* topic.subscribe(["b"]), yield* topic.subscribe()]
    yield* publishAll(topic, ["b1", "a1", "b2"])
    expect([yield* next(2, bees), yield* next(3, all)]).toEqual(["b1b2", "b1a1b2"])
  }))

test("publishing looks at no subscriber of another key", () => {
  let looks = 0
  const keyOf = (id) => ({
    id,
    [Hash.symbol]: () => (looks++, id),
    [Equal.symbol]: (that) => (looks++, that.id === id),
  })
  return withTopic({ capacity: 1, key: keyOf }, function* (topic) {
    const streams = yield* Effect.forEach(upTo(1000), (id) => topic.subscribe(keyOf(id)))
    looks = 0
    yield* topic.publish(500)
    expect(looks).toBeLessThan(10)
    expect(yield* next(1, streams[499])).toBe("500")
  })
})

test("a full subscriber makes the publisher wait, but only for its own key", () =>
  withTopic({ capacity: 2, key: (letter) => letter }, function* (topic) {
    const slow = (yield* topic.subscribe("a")).take(4)
    const [ofA, ofB] = yield* together([
      publishAll(topic, "aaaa"),
      publishAll(topic, "bbbb"),
      Effect.delay(recording(slow, 10), 50),
    ])
    expect([ofA, ofB].join(" ")).toBe("0,0,50,60 0,0,0,0")
  }))

test.each([
  ["dropping", "ab"],
  ["sliding", "cd"],
])("with %s, a full subscriber loses messages, and nobody waits", (whenFull, kept) =>
  withTopic({ capacity: 2, whenFull }, function* (topic) {
    const messages = yield* topic.subscribe()
    expect([yield* publishAll(topic, "abcd"), yield* next(2, messages)]).toEqual([[0, 0, 0, 0], kept])
  }),
)

test("a subscriber that leaves frees a waiting publisher", () =>
  withTopic({ capacity: 1 }, function* (topic) {
    const idler = Effect.scoped(Effect.andThen(topic.subscribe(), Effect.sleep(50)))
    expect((yield* together([idler, publishAll(topic, "abc")]))[1]).toEqual([0, 50, 50])
  }))

test("a publish that is interrupted while it waits reaches nobody", () =>
  withTopic({ capacity: 1 }, function* (topic) {
    const [quick, slow] = [yield* topic.subscribe(), yield* topic.subscribe()]
    yield* Effect.andThen(topic.publish("a"), next(1, quick))
    yield* Effect.timeoutOption(topic.publish("b"), 10)
    yield* Effect.andThen(next(1, slow), topic.publish("c"))
    expect([yield* next(1, quick), yield* next(1, slow)]).toEqual(["c", "c"])
  }))

test("all subscribers see one order, which keeps each publisher's own", () =>
  withTopic({ capacity: 1 }, function* (topic) {
    const readers = yield* Effect.forEach([0, 3], (pause) =>
      Effect.map(topic.subscribe(), (stream) =>
        stream
          .tap(() => Effect.sleep(pause))
          .take(40)
          .runCollect(),
      ),
    )
    const [one, other] = yield* together([
      ...readers,
      publishAll(topic, upTo(20)),
      publishAll(
        topic,
        upTo(20).map((n) => -n),
      ),
    ])
    expect(one).toEqual(other)
    expect([one.filter((n) => n > 0), one.filter((n) => n < 0).map(Math.abs)]).toEqual([upTo(20), upTo(20)])
  }))

test("publishers that wait are served in order of arrival", () =>
  withTopic({ capacity: 1 }, function* (topic) {
    const slow = (yield* topic.subscribe()).tap(() => Effect.sleep(10))
    const [heard] = yield* together([
      Effect.delay(next(7, slow), 10),
      publishAll(topic, "aaaaa"),
      publishAll(topic, "b"),
      publishAll(topic, "c"),
    ])
    expect(heard).toBe("aabcaaa")
  }))

test("a subscriber may publish in answer", () =>
  withTopic({ capacity: 1 }, function* (topic) {
    const counting = (yield* topic.subscribe()).tap((n) => topic.publish(n + 1))
    yield* topic.publish(1)
    expect(yield* counting.take(5000).runCollect()).toEqual(upTo(5000))
  }))

test("releasing the topic ends its streams after what they hold, and refuses publishers", () =>
  simulate(
    Effect.gen(function* () {
      const scope = yield* Effect.scope
      const { topic, messages, waiting } = yield* Topic.make({ capacity: 1 }).use((made) =>
        Effect.gen(function* () {
          const subscribed = yield* Effect.provideService(made.subscribe(), Scope.Scope, scope)
          yield* made.publish("a")
          return {
            topic: made,
            messages: subscribed,
            waiting: yield* Effect.forkIn(made.publish("b"), scope, { startImmediately: true }),
          }
        }),
      )
      expect([yield* Fiber.join(waiting), yield* topic.publish("c")]).toEqual([false, false])
      expect([yield* next(9, messages), yield* next(9, yield* topic.subscribe())]).toEqual(["a", ""])
    }),
  ))

test("a key without a key function is refused at the call", () =>
  withTopic({ capacity: 1 }, function* (topic) {
    expect(() => topic.subscribe("a")).toThrow(/key/)
    expect(yield* topic.publish("a")).toBe(true)
  }))

test("a subscription that is run after its scope has closed says so", () =>
  withTopic({ capacity: 1 }, function* (topic) {
    const escaped = yield* Effect.scoped(topic.subscribe())
    expect(String(yield* Effect.exit(escaped.runDrain()))).toMatch(/after its scope had closed/)
  }))
