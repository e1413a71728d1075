import { writeFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { Sandbox } from "../../test/sandbox.ts"
import { iso } from "./calendar.ts"
import { matching, readPeople } from "./people.ts"

const file = new Sandbox().path("people.tsv")

async function read(content, encoding) {
  writeFileSync(file, content)
  const people = await readPeople(file, encoding).toArray()
  return people.map(({ name, born }) => [name, born.hasYear ? iso(born.day) : iso(born.day).slice(5)])
}

describe("readPeople", () => {
  const clean = "# Born\n\nCharlotte Brontë\t4/21/1816\nRossini\t2/29\n"

  it.each(
    Object.entries({
      "as it is": clean,
      "with a byte-order mark and CRLF": `\uFEFF${clean.replaceAll("\n", "\r\n")}`,
      "with CR, and no last line end": clean.trim().replaceAll("\n", "\r"),
      "in UTF-16": Buffer.from(`\uFEFF${clean}`, "utf16le"),
      "with accents as marks of their own": clean.normalize("NFD"),
      "with no-break spaces": clean.replaceAll(" ", "\u00A0"),
      "lined up with tabs and spaces": clean.replaceAll("\t", " \t\t "),
      "with a spreadsheet's quotes and empty cells": clean.replace(/[^\t\n]+/g, '"$&"').replaceAll("\n", "\t\t\n"),
      "with notes": clean.replace("1816", "1816\twrote Jane Eyre"),
      "with colour codes and a NUL": clean.replace("Rossini", "\x1B[32mRossini\x1B[0m\0"),
      "with zeros and an ISO date": clean.replace("4/21/1816", "1816-04-21").replace("2/29", "02/29"),
      "with each line twice": clean + clean,
    }),
  )("reads a file %s", async (_, content) => {
    expect(await read(content)).toEqual([
      ["Charlotte Brontë", "1816-04-21"],
      ["Rossini", "02-29"],
    ])
  })

  it("reads a code page that it is told of", async () => {
    expect(await read(Buffer.from("\xC1\xE0\xF5\t3/31", "latin1"), "windows-1251")).toEqual([["Бах", "03-31"]])
  })

  it.each(["2/30", "2/29/1953", "13/1/1950", "0/1", "1/0", "1/99", "4/21/16", "21.4.1816", "soon"])(
    "names the line of the date %s",
    (date) => expect(read(`#\n\nA\t1/1\nB\t${date}\n`)).rejects.toThrow(`${file}, line 4: "${date}" is not a date.`),
  )

  it.each(["A 1/1", "A,1/1", "\t1/1", "1/1\tA", "A\t1/1\t1950", "A\t1/1\tB\t2/2"])("names the line %j", (line) =>
    expect(read(`\n${line}`)).rejects.toThrow(`${file}, line 2: Expected a name, a tab and a date`),
  )
})

it("matches names whatever the case and spacing, and takes the query as text", () => {
  const people = ["Carl Friedrich Gauß", "Évariste Galois", "Κωστής Παλαμάς"].map((name) => ({ name }))
  const found = (query) => matching(people, query).map((person) => people.indexOf(person))
  const queries = ["", "  friedrich   GAUSS ", "e\u0301VA", "ΚΩΣ", ".*"]
  expect(queries.map(found)).toEqual([[0, 1, 2], [0], [1], [2], []])
})
