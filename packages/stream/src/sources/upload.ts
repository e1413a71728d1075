import { constVoid } from "effect/Function"

/** A request that a Node server has received. */
interface Upload<A> {
  readonly aborted: boolean
  iterator(options: { readonly destroyOnReturn: boolean }): AsyncIterator<A>
  on(event: string, listener: () => void): void
}

export function isUpload<A>(source: object): source is Upload<A> {
  return "httpVersion" in source && "method" in source && typeof source.method === "string" && "iterator" in source
}

/**
 * Destroying a request would break the connection that its answer needs. So when the run stops early, the rest is thrown
 * away as it arrives, as Node does with a body that nobody reads.
 */
export function uploadChunks<A>(request: Upload<A>): AsyncIterator<A> {
  const chunks = request.iterator({ destroyOnReturn: false })
  return {
    async next() {
      const step = await chunks.next()
      // Over HTTP/2, Node ends the body cleanly when the client leaves. This is its error for HTTP/1.1.
      if (step.done && request.aborted) throw Object.assign(new Error("aborted"), { code: "ECONNRESET" })
      return step
    },
    return() {
      request.on("data", constVoid)
      return chunks.return!()
    },
  }
}
