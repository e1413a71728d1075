import { existsSync } from "node:fs"
import { type AddressInfo, createServer } from "node:net"
import { delimiter, join } from "node:path"

/** The path of an installed program, looked for in `folders` and then on the `PATH`. */
export function findProgram(name: string, folders: ReadonlyArray<string> = []): string | undefined {
  return [...folders, ...(process.env.PATH ?? "").split(delimiter)].map((folder) => join(folder, name)).find(existsSync)
}

/** A loopback port that was free a moment ago. */
export async function freePort(): Promise<number> {
  const server = createServer()
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve))
  const { port } = server.address() as AddressInfo
  await new Promise((resolve) => server.close(resolve))
  return port
}
