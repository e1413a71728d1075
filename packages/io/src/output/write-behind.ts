import type { FileHandle } from "node:fs/promises"
import { Chunk } from "./chunk.ts"
import { writeAll } from "./write-all.ts"

const MOST_WAITING = 1024 * 1024
/** The disk is asked to catch up this often, so that little is left for the sync at the end. */
const SYNC_BYTES = 8 * 1024 * 1024

/** Writes to a file while the next bytes are made. Those that come during one write go out together in the next. */
export class WriteBehind {
  private waiting = new Chunk()
  private spare = new Chunk()
  private unsynced = 0
  /** Each stays rejected after a failure. */
  private writing: Promise<void> | undefined = undefined
  private syncing: Promise<void> | undefined = undefined

  constructor(
    private readonly handle: FileHandle,
    private readonly onFailure: (cause: unknown) => void,
  ) {}

  /** Once this resolves, the bytes may be reused. */
  async write(bytes: Uint8Array): Promise<void> {
    if (this.waiting.length + bytes.length > MOST_WAITING) await this.writing
    if (bytes.length > MOST_WAITING) return writeAll(this.handle, bytes)
    this.waiting.addBytes(bytes)
    this.writing ??= this.watch(this.writeWaiting())
  }

  async flush(): Promise<void> {
    await this.writing
    await this.syncing
  }

  private async writeWaiting(): Promise<void> {
    do {
      const { waiting: chunk, spare } = this
      this.waiting = spare
      this.spare = chunk
      const bytes = chunk.lend()
      await writeAll(this.handle, bytes)
      if ((this.unsynced += bytes.length) >= SYNC_BYTES) this.syncing ??= this.watch(this.sync())
    } while (this.waiting.length > 0)
    this.writing = undefined
  }

  private async sync(): Promise<void> {
    this.unsynced = 0
    await this.handle.datasync()
    this.syncing = undefined
  }

  private watch(work: Promise<void>): Promise<void> {
    work.catch(this.onFailure)
    return work
  }
}
