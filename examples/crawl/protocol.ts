// What the API and its clients agree on.
import { createHash } from "node:crypto"

/** A client that sends more gets the status 429. */
export const RATE_LIMIT = { requests: 15, perMillis: 100 }

export interface Entry {
  readonly path: string
  readonly sha256: string
}

/** One page of `/files`. */
export interface Listing {
  readonly entries: ReadonlyArray<Entry>
  /** The path of the next page, if there is one. */
  readonly next?: string | undefined
}

export const sha256 = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex")
