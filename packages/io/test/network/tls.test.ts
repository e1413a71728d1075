import { execFile } from "node:child_process"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { createSecureServer } from "node:http2"
import { promisify } from "node:util"
import { gzipSync } from "node:zlib"
import { Http } from "@millrace/io"
import { expect, it, onTestFinished } from "vitest"
import { WebSocketServer } from "ws"
import { certificateIn, opensslAbsence } from "../../../../test/certificate.ts"
import { describeUnless } from "../../../../test/prerequisite.ts"
import { errorOf, scratchFolder } from "../inputs.ts"

const lines = Array.from({ length: 20_000 }, (_, n) => `${n}\n`).join("")
const zipped = gzipSync(lines)
const GZIP = { "content-encoding": "gzip" }
const EVENTS = { "content-type": "text/event-stream" }

const ROUTES = {
  "/plain": (response) => response.end(lines),
  "/gzip": (response) => response.writeHead(200, GZIP).end(zipped),
  "/half-gzip": (response) => response.writeHead(200, GZIP).end(zipped.subarray(0, zipped.length / 2)),
  "/cut": (response) => response.write(lines, () => response.destroy(new Error("cut"))),
  "/refused": (response) => response.writeHead(403).end("not you"),
  // It falls silent after each event.
  "/events": (response, { headers }) => {
    const id = Number(headers["last-event-id"] ?? 0) + 1
    response.writeHead(200, EVENTS).write(`id: ${id}\ndata: ${id}\n\n`)
  },
}

/** It offers HTTP/2 and HTTP/1.1, as most servers do. Which one `fetch` takes depends on the version of Node. */
async function serveSecurely() {
  const { key, cert } = certificateIn(scratchFolder())
  const options = { key: readFileSync(key), cert: readFileSync(cert), allowHTTP1: true }
  const server = createSecureServer(options, (request, response) => ROUTES[request.url](response, request))
  new WebSocketServer({ server }).on("connection", (socket) => socket.send("hello"))
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => void server.close())
  return { host: `127.0.0.1:${server.address().port}`, cert }
}

const CLIENT = `import { Http, Lines, Ws } from "millrace/io"
  const host = process.argv[1]
  const count = (path) => Lines.read(Http.read("https://" + host + path)).toArray()
    .then(({ length }) => length, (error) => error.body ?? error._tag)
  const events = Http.events("https://" + host + "/events", { idle: "300 millis", reconnect: { delay: 1, times: 100 } })
  console.log(JSON.stringify({
    plain: await count("/plain"),
    gzip: await count("/gzip"),
    halfGzip: await count("/half-gzip"),
    cut: await count("/cut"),
    refused: await count("/refused"),
    events: await events.map(({ data }) => data).take(2).toArray(),
    messages: await Ws.messages("wss://" + host).take(1).toArray(),
  }))`

describeUnless(opensslAbsence, "over TLS", () => {
  it("a program that trusts the server reads all, takes no half for the whole, and ends by itself", async () => {
    const { host, cert } = await serveSecurely()
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: cert }
    const flags = ["--import=tsx", "--input-type=module"]
    const { stdout } = await promisify(execFile)(process.execPath, [...flags, "-e", CLIENT, host], {
      env,
      timeout: 60_000,
    })
    expect(JSON.parse(stdout)).toEqual({
      plain: 20_000,
      gzip: 20_000,
      halfGzip: "IoError",
      cut: "IoError",
      refused: "not you",
      events: ["1", "2"],
      messages: ["hello"],
    })
  })

  it("an untrusted certificate is named as the cause", async () => {
    const { host } = await serveSecurely()
    const error = await errorOf(Http.read(`https://${host}/plain`))
    expect(error).toMatchObject({
      code: "DEPTH_ZERO_SELF_SIGNED_CERT",
      message: expect.stringContaining("certificate"),
    })
  })
})
