import type { OutgoingHttpHeaders, ServerResponse } from "node:http"
import type { Http2ServerResponse } from "node:http2"
import { checkNumber, checkOptions, warnIfAwaited, wrongType } from "@millrace/base"
import { Stream, type StreamLike } from "@millrace/stream"
import { planOf, streamOf } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { IoError } from "../errors.ts"
import { breakOff } from "../output/break-off.ts"
import { writeChunks } from "../output/output.ts"
import { nodeWritable } from "../output/writable.ts"

export const WITHOUT_A_BODY = [204, 205, 304]

/** The status and headers of a response. Anything you omit keeps the value already set on the response. */
export interface RespondInit {
  readonly status?: number | undefined
  readonly headers?: OutgoingHttpHeaders | Headers | undefined
}

/**
 * Sends a stream of bytes or text as the body of a Node server's response. The status and headers are sent immediately,
 * and a slow client slows the stream. When the client disconnects, the stream is stopped and released, and the Effect
 * succeeds. When the stream fails, the connection is broken, so that the client can't mistake a partial body for a
 * complete one, and the Effect fails.
 *
 * @example
 * const report = Stream.range(1, 1000).map((n) => ({ n, square: n * n })).through(Csv.encode())
 * const handle = (_request, response) =>
 *   runPromise(Http.respond(report, response, { headers: { "content-type": "text/csv" } })).catch(console.error)
 */
export function respond<E, R>(
  stream: StreamLike<Uint8Array | string, E, R>,
  response: ServerResponse | Http2ServerResponse,
  init: RespondInit = {},
): Effect.Effect<void, E, R> {
  const chunks: Stream<Uint8Array | string, E, R> = streamOf(planOf("Http.respond: stream", stream))
  if (typeof response?.writeHead !== "function")
    throw wrongType("Http.respond: response", "a Node ServerResponse", response)
  const { status, headers = {} } = checkOptions("Http.respond: init", init, ["status", "headers"])
  if (status !== undefined) {
    checkNumber("Http.respond: status", status, "from 200 to 599", (n) => Number.isInteger(n) && n >= 200 && n < 600)
  }

  // That of HTTP/2 has all that is used here, under the same names.
  return warnIfAwaited(send(chunks, response as ServerResponse, status, headers))
}

function send<E, R>(
  chunks: Stream<Uint8Array | string, E, R>,
  response: ServerResponse,
  status: number | undefined,
  headers: OutgoingHttpHeaders | Headers,
): Effect.Effect<void, E, R> {
  const sending = Effect.suspend(() => {
    if (response.destroyed) return Effect.void
    if (!response.headersSent) sendHead(response, status, headers)
    // Node throws away a body where there may be none, so an endless stream would never be held back.
    const hasBody = response.req.method !== "HEAD" && !WITHOUT_A_BODY.includes(response.statusCode)
    const body = hasBody ? chunks.mapError((error) => ({ error })) : Stream.empty
    // Whatever goes wrong with the response itself means that the client has left.
    return Effect.catch(writeChunks(body, nodeWritable(response, "the response", false)), (failure) =>
      failure instanceof IoError ? Effect.void : Effect.fail(failure.error),
    )
  })
  return Effect.onExit(sending, (exit) =>
    Effect.sync(() => (Exit.isSuccess(exit) ? response.end() : breakOff(response))),
  )
}

function sendHead(response: ServerResponse, status: number | undefined, headers: OutgoingHttpHeaders | Headers): void {
  if (headers instanceof Headers) for (const [name, value] of headers) response.appendHeader(name, value)
  response.writeHead(status ?? response.statusCode, headers instanceof Headers ? {} : headers)
  response.flushHeaders()
}
