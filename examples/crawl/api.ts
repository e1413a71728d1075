import type { ServerResponse } from "node:http"
import { setTimeout as sleep } from "node:timers/promises"
import { answerPlainly, type Handler } from "../loopback.ts"
import { type Listing, RATE_LIMIT, sha256 } from "./protocol.ts"

const PAGE_SIZE = 20

/** A slow, flaky, rate-limited store of files. The same requests fail in every run, so that runs can be compared. */
export class Api {
  readonly seen = { requests: 0, failed: 0, throttled: 0, mostDownloads: 0 }
  private readonly resources = new Map<string, { body: Buffer; failuresLeft: number }>()
  private admitted: Array<number> = []
  private downloads = 0

  constructor(
    fileCount: number,
    private readonly latencyMillis: number,
  ) {
    const entries = Array.from({ length: fileCount }, (_, i) => {
      const [path, body] = [`/files/${i}`, Buffer.alloc(16_384, `File ${i}. `)]
      this.resources.set(path, { body, failuresLeft: i % 20 === 3 ? 2 : i % 10 === 7 ? 1 : 0 })
      return { path, sha256: sha256(body) }
    })
    const pathOf = (page: number) => (page === 0 ? "/files" : `/files?page=${page}`)
    for (let page = 0; page === 0 || entries.length > 0; page++) {
      const listing: Listing = { entries: entries.splice(0, PAGE_SIZE), next: entries[0] && pathOf(page + 1) }
      this.resources.set(pathOf(page), { body: Buffer.from(JSON.stringify(listing)), failuresLeft: page % 2 })
    }
  }

  readonly handle: Handler = async ({ pathname, search }, response) => {
    this.seen.requests++
    const resource = this.resources.get(pathname + search)
    if (resource === undefined) return answerPlainly(response, 404, "No such file.")
    if (!this.admit()) return answerPlainly(response, 429, "Slow down.")

    const isDownload = pathname !== "/files"
    if (isDownload) this.seen.mostDownloads = Math.max(this.seen.mostDownloads, ++this.downloads)
    await sleep(this.latencyMillis)
    if (isDownload) this.downloads--

    if (resource.failuresLeft === 0) return response.end(resource.body)
    this.seen.failed++
    return resource.failuresLeft-- === 2
      ? breakOff(response, resource.body)
      : answerPlainly(response, 503, "Try again.")
  }

  private admit(): boolean {
    const now = performance.now()
    this.admitted = this.admitted.filter((time) => time > now - RATE_LIMIT.perMillis)
    const hasRoom = this.admitted.length < RATE_LIMIT.requests
    if (hasRoom) this.admitted.push(now)
    else this.seen.throttled++
    return hasRoom
  }
}

function breakOff(response: ServerResponse, body: Buffer): void {
  response.write(body.subarray(0, body.length / 2), () => response.destroy())
}
