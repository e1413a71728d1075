import type { Stats } from "node:fs"
import { type FileHandle, open } from "node:fs/promises"
import type { Release, Run } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { IoError } from "../errors.ts"
import { BLOCK_BYTES, type Blocks, LARGE_BLOCK_BYTES, LARGE_INPUT_BYTES, type RandomAccess } from "./blocks.ts"
import { awaited, type Waiting } from "./waiting.ts"

/** A regular file. One block is read ahead while the last is parsed, so two buffers serve a file of any size. */
export class FileBlocks implements Blocks, RandomAccess {
  done = 0
  private handle: Promise<FileHandle> | undefined = undefined
  private file: FileHandle | undefined = undefined
  private ahead: Promise<Uint8Array> | undefined = undefined
  private readonly buffers: Array<Uint8Array> = []
  private reads = 0
  /** Settles, and never rejects, when no read is under way. */
  private idle: Promise<unknown> = Promise.resolve()
  private closed: Promise<void> | undefined = undefined

  constructor(
    private readonly path: string,
    readonly total: number,
    private readonly run: Run,
  ) {}

  *next(): Waiting<Uint8Array | undefined> {
    const block = yield* this.answer(this.ahead ?? this.whenIdle((file) => this.read(file)))
    this.done += block.length
    // Started here and now: a `then` would run only after this block had been parsed.
    this.ahead = block.length > 0 ? this.track(this.read(this.file!)) : undefined
    return block.length > 0 ? block : undefined
  }

  *readAt(position: number, length: number): Waiting<Buffer> {
    const buffer = Buffer.allocUnsafe(length)
    const { bytesRead } = yield* this.answer(this.whenIdle((file) => file.read(buffer, 0, length, position)))
    return buffer.subarray(0, bytesRead)
  }

  stat(): Waiting<Stats> {
    return this.answer(this.whenIdle((file) => file.stat()))
  }

  jump(count: number): boolean {
    if (this.done + count > this.total) return false
    this.done += count
    this.ahead = undefined
    return true
  }

  close(): Release {
    const { handle } = this
    if (handle === undefined) return undefined
    // A failure to open was reported by the read that met it.
    return Effect.promise(() => (this.closed ??= this.idle.then(() => handle.then((file) => file.close(), constVoid))))
  }

  private answer<A>(request: Promise<A>): Waiting<A> {
    return awaited(this.run, request, (cause) => new IoError({ operation: "read", file: this.path, cause }))
  }

  private whenIdle<A>(request: (file: FileHandle) => Promise<A>): Promise<A> {
    this.handle ??= open(this.path, "r")
    return this.track(Promise.all([this.handle, this.idle]).then(([file]) => request((this.file = file))))
  }

  private async read(file: FileHandle): Promise<Uint8Array> {
    const size = this.total < LARGE_INPUT_BYTES ? BLOCK_BYTES : LARGE_BLOCK_BYTES
    const buffer = (this.buffers[this.reads++ & 1] ??= Buffer.allocUnsafeSlow(size))
    const { bytesRead } = await file.read(buffer, 0, this.done < size ? BLOCK_BYTES : size, this.done)
    return buffer.subarray(0, bytesRead)
  }

  private track<A>(request: Promise<A>): Promise<A> {
    this.idle = request.catch(constVoid)
    return request
  }
}
