// The scripts that the tests run as child processes, each by its name.
import * as Cause from "effect/Cause"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { EventEmitter, once } from "node:events"
import { setTimeout as sleep } from "node:timers/promises"
import { Stream } from "millrace"
import { Lines } from "millrace/io"
import { runJob } from "millrace/job"

class QuotaError extends Data.TaggedError("QuotaError")<{ limit: number }> {}

const say = (text) => Effect.sync(() => console.error(text))
const ready = Effect.andThen(say("ready"), Effect.never)
const slowly = (effect) => Effect.delay(effect, 20)
const flood = Effect.sync(() => console.log("x".repeat(1 << 20)))
const endless = Stream.range(1, Infinity)

const [name, flag] = process.argv.slice(2)

// Only the jobs that test runJob's patience may run out of it, however busy the machine is.
const realTimeout = setTimeout
if (name !== "stuck" && name !== "waitsAfterOutput") {
  globalThis.setTimeout = (f, ms, ...args) => realTimeout(f, ms >= 1000 ? 1e6 : ms, ...args)
}

const screen = new EventEmitter()
const { write } = process.stderr
process.stderr.write = (text, ...rest) => {
  if (String(text).includes("slow consumer")) screen.emit("blamed")
  return write.call(process.stderr, text, ...rest)
}

const observed = (pause) =>
  Stream.range(1, 2)
    .observe("rows\u0007", { total: 4 })
    .tap(() => pause)
    .map((n) => console.log(`result ${n}`))
    .runDrain()

const ctrlC = (at) =>
  Effect.promise(() => {
    performance.now = () => at
    process.kill(process.pid, "SIGINT")
    return once(process, "SIGINT")
  })
const signalledTwice = (gap) =>
  Effect.ensuring(Effect.andThen(ctrlC(0), Effect.never), Effect.andThen(ctrlC(gap), say("cleaned")))

const jobs = {
  succeeds: Effect.andThen(Effect.logWarning("careful"), Lines.write(Stream.make("a").observe("rows"), process.stdout)),
  scoped: Effect.addFinalizer(() => say("cleaned")),
  waits: Effect.ensuring(ready, slowly(say("cleaned"))),
  busy: endless
    .tap((n) => (n === 1 ? say("ready") : Effect.void))
    .ensuring(say("cleaned"))
    .runDrain(),
  stuck: Effect.ensuring(ready, Effect.andThen(say("cleaning"), Effect.never)),
  leaks: Effect.ensuring(ready, Effect.die(new Error("the release failed"))),
  reads: Effect.andThen(say("ready"), Lines.read(process.stdin).ensuring(say("cleaned")).runDrain()),
  fails: Lines.read("nowhere.txt").runDrain(),
  failsBare: Effect.fail(new QuotaError({ limit: 3 })),
  failsTwice: Effect.failCause(
    Cause.combine(Cause.fail("no \u001b[2Jluck"), Cause.die(new Error("the release failed"))),
  ),
  failsOnSocket: Effect.fail(Object.assign(new Error("write EPIPE"), { code: "EPIPE" })),
  failsWithCause: Effect.fail(new TypeError("fetch failed", { cause: new Error("connect ECONNREFUSED") })),
  failsAfterOutput: Effect.andThen(flood, Effect.fail("late")),
  waitsAfterOutput: Effect.andThen(flood, ready),
  dies: endless
    .map(function explode(): never {
      throw new TypeError("a bug")
    })
    .runDrain(),
  interruptsItself: Effect.interrupt,
  writes: Lines.write(endless.map(String).ensuring(say("cleaned")), process.stdout),
  prints: endless
    .map((n) => console.log(n))
    .ensuring(say("cleaned"))
    .runDrain(),
  watched: observed(Effect.promise(() => once(screen, "blamed"))),
  // A display's timer would be set first, and be the shorter.
  unwatched: observed(Effect.sleep(110)),
  echoed: signalledTwice(249),
  signalledTwice: signalledTwice(250),
  async promises({ signal }) {
    try {
      console.error("ready")
      for await (const _ of Stream.never.abortOn(signal));
    } finally {
      await sleep(20)
      console.error("cleaned")
    }
  },
  async promisesWithNode({ signal }) {
    console.error("ready")
    await sleep(1e6, undefined, { signal }).finally(() => console.error("cleaned"))
  },
  async promisesLeak({ signal }) {
    console.error("ready")
    await sleep(1e6, undefined, { signal }).catch(() => Promise.reject(new Error("the release failed")))
  },
  promisesFail: () => Lines.read("nowhere.txt").toArray(),
  promisesDie: async function explode() {
    throw new TypeError("a bug")
  },
  givesEffect: async () => Stream.fail("from the Effect").onStart(slowly(Effect.void)).runDrain(),
  givesStream: () => Stream.make(1),
}

runJob(jobs[name], { name: "job", progress: flag !== "quiet" })
