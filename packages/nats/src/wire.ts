// How tasks, their results and a job's events are stored: one byte of format, and then V8's serialisation, which is
// `structuredClone` as bytes and which Node keeps readable by its later versions. Format 1 must open for good.

import { deserialize, serialize } from "node:v8"

const FORMAT = 1

/** It throws for what `structuredClone` refuses, such as a function. */
export function toWire(value: unknown): Uint8Array {
  return Buffer.concat([Uint8Array.of(FORMAT), serialize(value)])
}

export function fromWire<A>(bytes: Uint8Array): A {
  if (bytes[0] === FORMAT) return deserialize(bytes.subarray(1))
  throw new RangeError(`the message has format ${bytes[0]}, and this release of Millrace knows only ${FORMAT}`)
}
