import { expect, it } from "vitest"
import { Agenda, Entry } from "../../src/window/agenda.ts"
import { randoms } from "../support/disorder.ts"

it("gives entries by time and then by when they were filed, however they are moved", () => {
  const agenda = new Agenda()
  const entries = Array.from({ length: 40 }, () => new Entry())
  const chances = randoms(15_000, 9)
  const pick = (n) => Math.floor(chances.pop() * n)
  const model = new Map()
  for (let step = 0; step < 4000; step++) {
    const entry = (pick(3) === 0 && agenda.first) || entries[pick(40)]
    const time = Math.floor(step / 50) + pick(8) - 1
    model.delete(entry)
    if (step % 4 === 0) agenda.remove(entry)
    else {
      agenda.file(entry, time)
      model.set(entry, time)
    }
    expect(agenda.first).toBe([...model].toSorted((a, b) => a[1] - b[1])[0]?.[0])
  }
})
