import { Stream } from "millrace"

export interface Reading {
  readonly time: number
  readonly sensor: string
  readonly value: number
}

/** A thousand sensors in turn, each once every ten seconds. */
export const readings = (count: number): Stream<Reading> =>
  Stream.range(1, count).map((n) => ({ time: n * 10, sensor: `sensor-${n % 1000}`, value: n % 97 }))
