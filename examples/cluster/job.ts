import { Collector, Stream } from "millrace"
import { PartitionedJob } from "millrace/nats"
import { Window } from "millrace/timeseries"

export interface Reading {
  readonly sensor: string
  readonly time: number
  readonly value: number
}

const SENSORS = 60
export const LEASE_MS = 2000
export const OUTPUT = "readings.minutely"

/** Readings `from` to `to` of an endless series, in which each sensor reports every six seconds. */
export const readings = (from: number, to: number): Stream<Reading> =>
  Stream.range(from, to).map((n) => ({ sensor: `sensor-${n % SENSORS}`, time: n * 100, value: (n * 7919) % 1000 }))

/** The same options serve the cluster and the single process that it is compared with. */
export const minutely = {
  window: Window.tumbling("1 minute"),
  time: (reading: Reading) => reading.time,
  key: (reading: Reading) => reading.sensor,
  collect: Collector.all({ count: Collector.count(), sum: Collector.sum((reading: Reading) => reading.value) }),
}

export const job = PartitionedJob.make({
  name: "minutely",
  version: 1,
  partitions: 12,
  key: minutely.key,
  steps: (events) => events.aggregate(minutely),
  output: OUTPUT,
  every: "200 millis",
  lease: LEASE_MS,
})
