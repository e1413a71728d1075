// Which failures are temporary, so that asking again is right, and which are permanent. The numbers are from the
// server's errors.json.

import { JetStreamApiCodes, JetStreamApiError } from "@nats-io/jetstream"
import { errors } from "@nats-io/transport-node"

const NO_PEERS = 10_005
const INSUFFICIENT_RESOURCES = 10_023

const TEMPORARY_CODES = [
  10_004, // Incomplete results: some servers did not answer.
  10_008, // Temporarily unavailable: there is no leader.
  10_009, // The server that was asked is no longer the leader.
  10_118, // The stream is offline.
  10_119, // The consumer is offline.
  10_158, // A message with this id is on its way to the replicas, and may or may not get there.
  10_163, // A new leader can't yet judge a compare-and-set.
  10_164, // Another write to the key of a compare-and-set is on its way to the replicas.
  10_167, // Too many requests.
]

/** A server that is stepping down or stopping uses codes that also stand for permanent faults, such as a full disk. */
const TEMPORARY_WORDS = /raft: (not leader|node is closed)|store is closed|^invalid stream$|^stream not valid$/

/** A temporary failure that the client takes for an answer. It comes from a cluster that has not settled. */
export class Unsettled extends Error {}

/** No stream stores a subject. */
export class NoStream extends Error {}

export const hasCode = (error: unknown, ...codes: Array<number>): boolean =>
  error instanceof JetStreamApiError && codes.includes(error.code)

/** The client reports every request that nobody listens for as "JetStream is not enabled". */
export const wentUnheard = (error: unknown): boolean =>
  error instanceof Error && error.cause instanceof errors.RequestError && error.cause.isNoResponders()

/** Whether the request is known to have done nothing. After a timeout or a lost connection, it may have been carried out. */
export const wasDeclined = (error: unknown): boolean =>
  error instanceof JetStreamApiError || error instanceof Unsettled || wentUnheard(error)

export function isTemporary(error: unknown): boolean {
  if (error instanceof errors.RequestError) return !(error.cause instanceof errors.PermissionViolationError)
  if (!(error instanceof JetStreamApiError)) {
    return error instanceof errors.TimeoutError || error instanceof Unsettled || wentUnheard(error)
  }
  if (error.code === NO_PEERS) return error.message.includes("peer offline")
  return TEMPORARY_CODES.includes(error.code) || TEMPORARY_WORDS.test(error.message)
}

/** Permanent, except for a moment on a cluster, where one server may confirm a new stream before another knows of it. */
export const isMissing = (error: unknown): boolean =>
  error instanceof NoStream || hasCode(error, JetStreamApiCodes.StreamNotFound, JetStreamApiCodes.ConsumerNotFound)

/** For a request that makes a consumer. There, and only there, a lack of resources may mean that servers are away. */
export function rethrowPlacement(error: unknown): never {
  if (!hasCode(error, INSUFFICIENT_RESOURCES)) throw error
  throw new Unsettled("insufficient resources, or too few of the stream's servers are online", { cause: error })
}

/**
 * What a status that a consumer sends in place of a message means for the request that it answers.
 *
 * | | |
 * |---|---|
 * | `"filled"` | All its messages have been sent. On a cluster they may arrive after this. |
 * | `"dry"`, `"heavy"` | It ended with some left over, because its time or its bytes ran out. |
 * | `"busy"` | It was turned away for now. |
 * | `"refused"` | It will always be turned away. |
 * | `"lost"` | The consumer has moved, stopped or gone. |
 */
export function meaningOf(code: number, description: string): "filled" | "dry" | "heavy" | "busy" | "refused" | "lost" {
  if (/Batch Completed/i.test(description)) return "filled"
  if (/Message Size Exceeds MaxBytes/i.test(description)) return "heavy"
  if (code === 408) return "dry"
  if (code === 429 || /Exceeded MaxWaiting/i.test(description)) return "busy"
  return code === 400 || /Exceeded|push based/i.test(description) ? "refused" : "lost"
}
