import { buffer } from "node:stream/consumers"
import { type PromiseContext, type RetryOptions, Stream } from "millrace"
import { Http, HttpError } from "millrace/io"
import { type Entry, type Listing, RATE_LIMIT, sha256 } from "./protocol.ts"

export interface Download {
  readonly path: string
  readonly bytes: Buffer
}

// To ask again for what is missing or forbidden would get the same answer.
const isTransient = (error: unknown): boolean =>
  !(error instanceof HttpError) || error.status === 429 || error.status >= 500

const retry: RetryOptions = { times: 6, delay: "25 millis", factor: 2, while: isTransient }
const timeout = "10 seconds"
// A little under the limit, to leave room for the listing and for jitter.
const rate = { limit: RATE_LIMIT.requests - 3, per: RATE_LIMIT.perMillis }

const get = (url: URL, signal: AbortSignal): Promise<Buffer> => buffer(Http.read(url, { signal }))

/** The entries of this page and of all after it. A page is fetched only when the one before is used up. */
function entriesFrom(page: URL): Stream<Entry, unknown> {
  return Stream.make(page)
    .mapPromise(async (url, { signal }): Promise<Listing> => JSON.parse(String(await get(url, signal))), {
      retry,
      timeout,
    })
    .flatMap(({ entries, next }) => Stream.from(entries).concat(next ? entriesFrom(new URL(next, page)) : Stream.empty))
}

/** Every file of the API, checked, in the order in which they arrive. */
export function crawl(address: string, concurrency: number): Stream<Download, unknown> {
  async function download({ path, sha256: expected }: Entry, { signal }: PromiseContext): Promise<Download> {
    const bytes = await get(new URL(path, address), signal)
    if (sha256(bytes) !== expected) throw new Error(`${path} does not match its checksum.`)
    return { path, bytes }
  }
  return entriesFrom(new URL("/files", address)).mapPromise(download, {
    concurrency,
    unordered: true,
    rate,
    retry,
    timeout,
  })
}
