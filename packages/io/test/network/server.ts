import { once } from "node:events"
import { createServer } from "node:http"
import { onTestFinished } from "vitest"

/** A server on a free loopback port, for the length of one test. */
export async function serve(handle?) {
  const server = createServer(handle).listen(0, "127.0.0.1")
  await once(server, "listening")
  onTestFinished(() => void server.close().closeAllConnections())
  return { server, url: `http://127.0.0.1:${server.address().port}/` }
}

export function latch() {
  let open
  const opened = new Promise((resolve) => (open = resolve))
  return { open, opened }
}
