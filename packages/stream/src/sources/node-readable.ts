import { constVoid } from "effect/Function"
import { alreadyConsumed } from "./one-shot.ts"
import { isUpload, uploadChunks } from "./upload.ts"

// Node's sources are live from the moment they are made, and a stream may reach one much later. They are told by their
// shape, so that no `node:` module is loaded.

interface Readable<A> extends AsyncIterable<A> {
  readonly readableEnded: boolean
  readonly readableDidRead: boolean
  read(): A | null
  pause(): void
  destroy(): void
  on(event: string, listener: () => void): void
  listenerCount(event: string): number
}

/** An interface of `node:readline`. */
interface Readline<A> extends AsyncIterable<A> {
  readonly closed?: boolean
  close(): void
}

/**
 * Starts to keep what a Node readable or a readline interface does before its turn, and gives the function that starts
 * reading it. A source that no run reaches is left open, since a later run may.
 */
export function adoptNodeSource<A>(source: AsyncIterable<A>): (() => AsyncIterator<A>) | undefined {
  if ("readableEnded" in source && "destroy" in source) return adoptReadable(source as Readable<A>)
  return "getPrompt" in source && "close" in source ? adoptReadline(source as Readline<A>) : undefined
}

function adoptReadable<A>(source: Readable<A>): () => AsyncIterator<A> {
  // The readable remembers its error. Without a listener, that would end the process.
  source.on("error", constVoid)
  // When a child exits, Node throws away what is left in the pipes that nobody is reading yet. It must be free to do so
  // with an upload that has been answered, or the connection would stall.
  if (!isUpload(source)) source.on("resume", () => source.listenerCount("data") === 0 && source.pause())
  return () => {
    if (source.readableEnded && source.readableDidRead) throw alreadyConsumed()
    const chunks = isUpload<A>(source) ? uploadChunks(source) : chunksOf(source)
    let failure: { readonly error: unknown } | undefined
    // Node's iterator drops what the readable still held when it failed.
    const salvage = (error: unknown): IteratorResult<A> => {
      failure = { error }
      const value = source.read()
      if (value === null) throw error
      return { done: false, value }
    }
    return {
      next: () => (failure === undefined ? chunks.next() : Promise.reject(failure.error)).catch(salvage),
      return: () => chunks.return!(),
    }
  }
}

function chunksOf<A>(source: Readable<A>): AsyncIterator<A> {
  const chunks = source[Symbol.asyncIterator]()
  return {
    next: () => chunks.next(),
    return() {
      const returned = chunks.return!()
      source.destroy()
      return returned
    },
  }
}

function adoptReadline<A>(source: Readline<A>): () => AsyncIterator<A> {
  // Its lines flow at once, and are kept only from the time that there is an iterator.
  const lines = source.closed ? undefined : source[Symbol.asyncIterator]()
  return () => {
    if (lines === undefined) throw alreadyConsumed()
    return {
      next: () => lines.next().catch((error: unknown) => (source.close(), Promise.reject(error))),
      return: () => (source.close(), lines.return!()),
    }
  }
}
