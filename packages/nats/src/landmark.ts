// A stream that was made again, or has lost its end, gives old sequences to new messages. A reader that went on by
// sequence would skip them, so it keeps a landmark, and looks for it whenever it attaches.

import type { StreamInfo } from "@nats-io/jetstream"
import { Unsettled } from "./temporary.ts"

/** The furthest message that a reader knows its stream to have had. */
export interface Landmark {
  readonly sequence: number
  /** When it was stored, if that is known. */
  readonly time?: number
}

export function endOf({ created, state }: StreamInfo): Landmark {
  // The time of a last message that has been removed may be missing.
  return { sequence: state.last_seq, time: Math.max(Date.parse(state.last_ts), Date.parse(created)) }
}

/** Throws unless this is still the stream that had the landmark. */
export function checkHolds({ created, config, state }: StreamInfo, { sequence, time = Infinity }: Landmark): void {
  // The time of creation is no proof by itself, since a replica that joined later may report its own.
  const overlaps = state.messages > 0 && state.first_seq <= sequence
  if (overlaps && Date.parse(created) > time && Date.parse(state.first_ts) > time) {
    throw new Error("its stream was deleted and recreated, so its sequences now stand for other messages")
  }
  if (state.last_seq >= sequence) return
  const detail = `its stream reached ${sequence} and now ends at ${state.last_seq}, so it was replaced or has lost messages`
  // A new leader may still be catching up.
  throw config.num_replicas > 1 ? new Unsettled(detail) : new Error(detail)
}
