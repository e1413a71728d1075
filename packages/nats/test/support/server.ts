import { runPromise } from "@millrace/resource"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { afterAll, beforeAll, onTestFinished, vi } from "vitest"
import { NatsServer, natsAbsence } from "../../../../examples/cluster/server.ts"
import { describeUnless } from "../../../../test/prerequisite.ts"
import { freePort } from "../../../../test/programs.ts"
import { Nats } from "../../src/index.ts"

/** A suite with a server of its own. `settings` are lines of its configuration file. */
export function describeWithServer(name: string, body: (server: NatsServer) => void, settings = ""): void {
  describeUnless(natsAbsence, name, () => {
    const server = new NatsServer(settings)
    beforeAll(async () => server.start(await freePort()), 60_000)
    afterAll(() => server.remove(), 60_000)
    body(server)
  })
}

/** A connection that is closed when the test ends. */
export async function connect(server: NatsServer, options?: Parameters<typeof Nats.connect>[1]): Promise<Nats> {
  const open = await Nats.connect(server.url, { reconnectTimeWait: 20, reconnectJitter: 5, ...options }).open()
  onTestFinished(() => open[Symbol.asyncDispose]())
  return open.value
}

let names = 0
export const freshName = (): string => `t${++names}`

/** A new stream that stores its name and all subjects below it. */
export async function freshSubject(nats: Nats, options = {}): Promise<string> {
  const name = freshName()
  await runPromise(nats.declare(name, { subjects: [name, `${name}.>`], ...options }))
  return name
}

export const stored = (nats: Nats, subject: string): Promise<Array<unknown>> =>
  nats
    .read(subject, { follow: false })
    .map((message) => message.json())
    .toArray()

/** Runs an effect until `stop` or the end of the test. */
export function background<A, E>(effect: Effect.Effect<A, E>) {
  const fiber = Effect.runFork(effect)
  const stop = () => runPromise(Fiber.interrupt(fiber))
  onTestFinished(stop)
  return { stop, join: () => runPromise(Fiber.join(fiber)) }
}

/** Waits for what a real server does in its own time. The limit is reached only by a failing test. */
export const eventually = <A>(check: () => A | Promise<A>): Promise<A> =>
  vi.waitFor(check, { timeout: 45_000, interval: 15 })

export const upTo = (n: number): Array<number> => Array.from({ length: n }, (_, i) => i + 1)
