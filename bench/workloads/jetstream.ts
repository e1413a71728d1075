import { jetstream } from "@nats-io/jetstream"
import { connect, type NatsConnection } from "@nats-io/transport-node"
import { runPromise } from "millrace"
import type { Nats } from "millrace/nats"
import { type Sample, time } from "../harness/measures.ts"
import { workload } from "../harness/workload.ts"
import { type Reading, readings } from "../nats/readings.ts"
import { selfTimed, withServer } from "../nats/server.ts"

/** As far ahead as `read` goes by default. The client's own default, 100, would slow it. */
const AHEAD = { max_messages: 1024 }
/** At least 0.8 of the bare client's throughput. */
const target = { within: 1.25 }

const reading =
  (sum: (size: number, nats: Nats, bare: NatsConnection) => Promise<number>) =>
  (size: number): Promise<Sample> =>
    withServer(async (nats, servers) => {
      await runPromise(nats.write(readings(size), "bench"))
      const bare = await connect({ servers })
      return time.take(() => sum(size, nats, bare)).finally(() => bare.close())
    })

export default workload({
  about: "stored JSON messages, read in order from a local nats-server, parsed and summed",
  size: 200_000,
  measure: selfTimed("ms"),
  input: (size) => size,
  contestants: {
    Millrace: {
      run: reading((size, nats) =>
        runPromise(
          nats
            .read("bench")
            .take(size)
            .map((message) => message.json<Reading>().value)
            .runSum(),
        ),
      ),
    },
    "bare client, for await": {
      target,
      run: reading(async (size, _, bare) => {
        const consumer = await jetstream(bare).consumers.get("bench")
        let sum = 0
        for await (const message of await consumer.consume(AHEAD)) {
          sum += message.json<Reading>().value
          if (message.seq === size) break
        }
        return sum
      }),
    },
    "bare client, callback": {
      target,
      run: reading(async (size, _, bare) => {
        const consumer = await jetstream(bare).consumers.get("bench")
        let sum = 0
        const messages = await consumer.consume({
          ...AHEAD,
          callback(message) {
            sum += message.json<Reading>().value
            if (message.seq === size) messages.stop()
          },
        })
        await messages.closed()
        return sum
      }),
    },
  },
})
