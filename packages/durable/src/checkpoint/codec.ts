// A checkpoint is one line, `millrace checkpoint <format> <SHA-256 of the rest>`, and then JSON as data.ts describes it.
// Every later format must begin with the same three words, so that this release can tell it from damage.

import { createHash } from "node:crypto"
import { fromJson, UnknownTag } from "./from-json.ts"
import { toJson, Unsavable } from "./to-json.ts"

const FORMAT = 1
const HEADER = /^millrace checkpoint (\d{1,9})\b(?: ([\da-f]{64})\n)?/
const LONGEST_HEADER = 100

/** All that a job needs to go on. Checkpoints must open for good: a change to what a field means needs a new format. */
export interface Checkpoint {
  readonly name: string
  readonly version: number
  readonly definition: Definition
  readonly finished: boolean
  /** The source's. */
  readonly position: unknown
  /** One for each stateful stage, or none once the job has finished. */
  readonly states: ReadonlyArray<unknown>
  /** The output's state. */
  readonly output: unknown
}

export interface Definition {
  readonly source: object
  readonly stages: ReadonlyArray<object>
  readonly output: object
}

/** Why some bytes are no checkpoint that this release can open. `why` completes "the checkpoint …". */
export class Unreadable {
  constructor(
    readonly reason: "damaged" | "newer",
    readonly why: string,
  ) {}
}

/** It throws `Unsavable` for what is not data. */
export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  const body = Buffer.from(`${stringify(toJson(checkpoint))}\n`)
  return Buffer.concat([Buffer.from(`millrace checkpoint ${FORMAT} ${checksumOf(body)}\n`), body])
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint | Unreadable {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const [header, format, checksum] = HEADER.exec(buffer.toString("latin1", 0, LONGEST_HEADER)) ?? []
  if (Number(format) > FORMAT) return new Unreadable("newer", `has format ${format}, and this release knows ${FORMAT}`)
  if (header === undefined || format !== String(FORMAT)) return new Unreadable("damaged", "does not begin as one")
  const body = buffer.subarray(header.length)
  if (checksum !== checksumOf(body)) return new Unreadable("damaged", "does not match its checksum")
  try {
    return fromJson(JSON.parse(body.toString())) as Checkpoint
  } catch (thrown) {
    if (thrown instanceof UnknownTag) return new Unreadable("newer", `holds a ${thrown.tag}, unknown to this release`)
    return new Unreadable("damaged", `can't be decoded (${String(thrown)})`)
  }
}

function checksumOf(body: Uint8Array): string {
  return createHash("sha256").update(body).digest("hex")
}

/** Below the longest string of any engine, also in bytes of UTF-8, which is how the limit applies when loading. */
const MOST_BYTES = 500 * 1024 * 1024

function stringify(json: unknown): string {
  try {
    const text = JSON.stringify(json)
    if (Buffer.byteLength(text) <= MOST_BYTES) return text
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
  }
  throw new Unsavable("larger than 500 MiB")
}
