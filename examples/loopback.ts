import { once } from "node:events"
import { createServer, type Server, type ServerResponse } from "node:http"
import type { AddressInfo } from "node:net"
import { Resource } from "millrace"
import { InputError } from "./command-line.ts"

const HOST = "127.0.0.1"

export type Handler = (url: URL, response: ServerResponse) => unknown

/** A read-only HTTP server that only this machine can reach. Port 0 is any free one. Releasing it cuts its clients off. */
export function listen(port: number, handle: Handler): Resource<{ server: Server; address: string }, unknown> {
  const answering = new Set<unknown>()
  const tracked: Handler = (url, response) => {
    const answer = Promise.resolve(handle(url, response)).finally(() => answering.delete(answer))
    answering.add(answer)
    return answer
  }
  // The handlers may be using what is released next, so they are waited for.
  const release = (server: Server): Promise<unknown> => stop(server).then(() => Promise.allSettled(answering))
  return Resource.fromPromise(() => start(port, tracked), release).map((server) => ({
    server,
    address: `http://${HOST}:${(server.address() as AddressInfo).port}`,
  }))
}

export function answerPlainly(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${text}\n`)
}

async function start(port: number, handle: Handler): Promise<Server> {
  const server = createServer(async ({ method, url }, response) => {
    if (method !== "GET" && method !== "HEAD") return response.writeHead(405, { allow: "GET, HEAD" }).end()
    if (!url?.startsWith("/")) return answerPlainly(response, 400, "Expected a path.")
    try {
      await handle(new URL(`http://${HOST}${url}`), response)
    } catch (error) {
      console.error(error)
      response.destroy()
    }
  })
  await once(server.listen(port, HOST), "listening").catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE" ? new InputError(`Port ${port} is in use. Choose another with --port.`) : error
  })
  return server
}

async function stop(server: Server): Promise<void> {
  const closed = once(server.close(), "close")
  server.closeAllConnections()
  await closed
}
