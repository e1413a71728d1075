import type { Contestant } from "../harness/workload.ts"
import { warmEffect } from "../warm-ups/effect.ts"
import { warmMillraceOnTables, warmParser } from "../warm-ups/tables.ts"
import { Hourly } from "./hourly.ts"
import { withMillrace } from "./millrace.ts"
import { csvParse, effectCsv, papaParse, type Parser, udsv } from "./parsers.ts"
import type { Readings } from "./readings.ts"

/** A parser with a plain loop behind it. */
export const peer = (parse: Parser): Contestant<Readings> => ({
  warmUp: (size) => warmParser(parse, size),
  async run({ path, header }) {
    const time = header.indexOf("time")
    const sensor = header.indexOf("sensor")
    const value = header.indexOf("value")
    const hourly = new Hourly()
    await parse(path, (cells) => hourly.add(Date.parse(cells[time]!), cells[sensor]!, Number(cells[value])))
    return hourly.flush()
  },
})

/** Those that can read any CSV file. */
export const contestants = {
  Millrace: { warmUp: warmMillraceOnTables, run: withMillrace },
  uDSV: peer(udsv),
  Effect: { ...peer(effectCsv), warmUp: (size) => warmEffect(size).then(() => warmParser(effectCsv, size)) },
  "Papa Parse": peer(papaParse),
  "csv-parse": peer(csvParse),
} satisfies Record<string, Contestant<Readings>>
