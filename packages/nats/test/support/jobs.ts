import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import { Kvm } from "@nats-io/kv"
import { expect } from "vitest"
import type { NatsServer } from "../../../../examples/cluster/server.ts"
import { PartitionedJob } from "../../src/index.ts"
import { connect, eventually, freshSubject, stored } from "./server.ts"

/** Numbers each key's events, so that a loss, a repeat or a change of order shows in the output. */
export const numbering = (events) =>
  events.mapAccumByKey({ key: (n) => n % 10, initial: () => 1, step: (count, n) => [count + 1, [[n, count]]] })

export const numbered = (last: number) => Array.from({ length: last }, (_, i) => [i + 1, Math.floor(i / 10) + 1])

export async function setUpJob(server: NatsServer, given = {}, outputOptions = {}) {
  const nats = await connect(server)
  const name = await freshSubject(nats, outputOptions)
  const options = {
    name,
    version: 1,
    partitions: 4,
    key: (n) => n % 10,
    steps: numbering,
    output: name,
    every: 10,
    lease: 1000,
  }
  const variant = (changes) => PartitionedJob.make({ ...options, ...given, ...changes })
  const job = variant({})
  const results = async () => (await stored(nats, name)).toSorted((a, b) => a[0] - b[0])
  return {
    nats,
    name,
    job,
    variant,
    results,
    send: (from, to) => runPromise(job.send(nats, Stream.range(from, to))),
    finish: () => runPromise(job.end(nats)).then(() => runPromise(job.run(nats))),
    published: (count) => eventually(async () => expect(await results()).toHaveLength(count)),
    bucket: () => new Kvm(nats.client).open(`millrace-job-${name}`),
  }
}
