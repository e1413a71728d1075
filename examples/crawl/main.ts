// Pages through a flaky API and downloads its files, with promises only. The pipeline is in crawler.ts.
import { runJob } from "millrace/job"
import { readCommandLine, refuseExtra, wholeNumber } from "../command-line.ts"
import { listen } from "../loopback.ts"
import { Api } from "./api.ts"
import { crawl } from "./crawler.ts"

const MAX_FILES = 1000
const MAX_LATENCY = 1000

const usage = `Serves a flaky, rate-limited API to itself, and times a crawl of it at concurrency 1, 2, 5 and 10.

  npm run example crawl -- [--files 60] [--latency 50]

  --files N     how many files the API has, up to ${MAX_FILES}
  --latency MS  how long it takes over each answer, up to ${MAX_LATENCY} milliseconds
  --help        shows this

Of the requests that the API saw, "failed" got a 503 or half an answer, and "throttled" a 429. All were retried.
"at once" is the most downloads that it had under way.`

const HEADINGS = ["concurrency", "seconds", "files", "requests", "failed", "throttled", "at once"]
const row = (...cells: Array<string | number>) =>
  cells.map((cell, i) => `${cell}`.padStart(HEADINGS[i]!.length)).join("  ")

async function main({ signal }: { signal: AbortSignal }): Promise<void> {
  const { flags, words } = readCommandLine(usage, { files: { type: "string" }, latency: { type: "string" } })
  refuseExtra(words)
  const fileCount = wholeNumber("--files", flags.files ?? "60", 0, MAX_FILES)
  const latency = wholeNumber("--latency", flags.latency ?? "50", 0, MAX_LATENCY)

  console.log(row(...HEADINGS))
  for (const concurrency of [1, 2, 5, 10]) {
    const api = new Api(fileCount, latency)
    await using server = await listen(0, api.handle).open()

    const start = performance.now()
    const files = await crawl(server.value.address, concurrency).toArray({ signal })
    const seconds = (performance.now() - start) / 1000

    const { requests, failed, throttled, mostDownloads } = api.seen
    console.log(row(concurrency, seconds.toFixed(2), files.length, requests, failed, throttled, mostDownloads))
  }
}

runJob(main, { name: "crawl" })
