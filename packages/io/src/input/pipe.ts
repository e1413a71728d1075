import { constants, createReadStream, openSync, type Stats } from "node:fs"
import { Socket } from "node:net"
import type { Readable } from "node:stream"

/**
 * A pipe or a device. A plain read of a silent pipe would hold a thread that nothing can interrupt, so where the system
 * can watch a named pipe as it does a socket, it is read as one.
 */
export function openPipe(path: string, stats: Stats): Readable {
  if (!stats.isFIFO() || process.platform !== "linux") return createReadStream(path)
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false })
}
