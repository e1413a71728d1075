import type { Transform } from "node:stream"
import type { Zlib } from "node:zlib"
import { closeAll, type Outcome, type Release, type Run } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { FormatError } from "../../errors.ts"
import { zlib } from "../../zlib.ts"
import type { Blocks } from "../blocks.ts"
import { fail, type Waiting } from "../waiting.ts"

/** A compressed format, and how to make Node's decoder of it. */
export interface Compression {
  readonly name: string
  readonly create: (options: { readonly chunkSize: number }) => Transform & Zlib
}

export const GZIP: Compression = { name: "gzip", create: (options) => zlib().createGunzip(options) }

const CHUNK_BYTES = 64 * 1024

/** Inflates on Node's thread pool, a bounded way ahead however much a block expands. */
export class Decompressed implements Blocks {
  private readonly decoder: Transform & Zlib
  private isBusy = false
  private ended = false
  private error: NodeJS.ErrnoException | undefined = undefined

  constructor(
    private readonly source: Blocks,
    private readonly format: Compression,
    private readonly file: string,
    private readonly run: Run,
  ) {
    this.decoder = format.create({ chunkSize: CHUNK_BYTES })
    this.decoder.on("readable", () => this.wake())
    this.decoder.on("end", () => {
      this.ended = true
      this.wake()
    })
    this.decoder.on("error", (error) => {
      this.error = error
      this.wake()
    })
  }

  /** How many bytes the decoder has used. */
  get taken(): number {
    return this.decoder.bytesWritten
  }

  *next(): Waiting<Uint8Array | undefined> {
    for (;;) {
      const block = this.decoder.read() as Buffer | null
      if (block !== null) return block
      if (this.error !== undefined) fail(new FormatError({ file: this.file, detail: explain(this.format, this.error) }))
      if (this.ended) return undefined
      // More goes in only when all has come out, so an input that is cut short gives all it has before it fails.
      if (this.isBusy) yield this.run.park()
      else this.feed(yield* this.source.next())
    }
  }

  close(outcome: Outcome): Release {
    return closeAll([this.source, { close: () => Effect.sync(() => void this.decoder.destroy()) }], outcome)
  }

  private feed(block: Uint8Array | undefined): void {
    this.isBusy = true
    if (block === undefined) return void this.decoder.end()
    this.decoder.write(block, (error) => {
      if (error) return
      this.isBusy = false
      this.wake()
    })
  }

  /** The reader must not run inside one of zlib's own callbacks. */
  private wake(): void {
    queueMicrotask(() => this.run.wake())
  }
}

function explain({ name }: Compression, { code, message }: NodeJS.ErrnoException): string {
  return code === "Z_BUF_ERROR" ? `the ${name} data is cut short.` : `the ${name} data is damaged (${message}).`
}
