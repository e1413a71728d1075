import type { FileHandle } from "node:fs/promises"

/**
 * Writes all the bytes at `position`, or else where the last write ended. `writeFile` would wait a turn of the event loop
 * after every 512 KiB, which is too slow for a busy pipeline.
 */
export async function writeAll(handle: FileHandle, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? null : position + done
    done += (await handle.write(bytes, done, bytes.length - done, at)).bytesWritten
  }
}
