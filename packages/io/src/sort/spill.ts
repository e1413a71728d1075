import { type FileHandle, open, rm } from "node:fs/promises"
import type { Run } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { IoError } from "../errors.ts"
import { performed, type Waiting } from "../input/waiting.ts"
import { temporaryIn } from "../output/temporary.ts"

/** Where some elements lie in a spill file. */
export interface Block {
  readonly offset: number
  readonly length: number
}

/** A file of blocks of elements. It is unlinked as soon as it is open, so even a killed process leaves nothing. */
export class SpillFile<A> {
  private handle: FileHandle | undefined = undefined
  private size = 0

  constructor(
    private readonly folder: string,
    private readonly run: Run,
  ) {}

  *append(elements: ReadonlyArray<A>): Waiting<Block> {
    const bytes = process.getBuiltinModule("node:v8").serialize(elements)
    const block = { offset: this.size, length: bytes.length }
    this.size += bytes.length
    yield* this.perform("write", async () => (this.handle ?? (await this.create())).writeFile(bytes))
    return block
  }

  *read({ offset, length }: Block): Waiting<Array<A>> {
    // Typed arrays come back as views of these bytes, so the buffer can't be used again.
    const bytes = Buffer.allocUnsafeSlow(length)
    yield* this.perform("read", async () => {
      for (let filled = 0; filled < length;) {
        const { bytesRead } = await this.handle!.read(bytes, filled, length - filled, offset + filled)
        if (bytesRead === 0) throw new Error("it is cut short")
        filled += bytesRead
      }
    })
    return process.getBuiltinModule("node:v8").deserialize(bytes) as Array<A>
  }

  readonly close: Effect.Effect<void> = Effect.suspend(() => {
    const { handle } = this
    this.handle = undefined
    return handle === undefined ? Effect.void : Effect.promise(() => handle.close())
  })

  private async create(): Promise<FileHandle> {
    const path = await temporaryIn(this.folder)
    this.handle = await open(path, "wx+", 0o600)
    await rm(path)
    return this.handle
  }

  private perform(operation: IoError["operation"], work: () => Promise<void>): Waiting<void> {
    const toError = (cause: unknown): IoError =>
      new IoError({ operation, file: `the temporary file of externalSort in ${this.folder}`, cause })
    return performed(this.run, Effect.uninterruptible(Effect.tryPromise({ try: work, catch: toError })))
  }
}
