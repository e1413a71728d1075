import { describe, expect, it } from "vitest"
import { Sharing } from "../../src/job/sharing.ts"

const held = (owners, revision = 1) =>
  owners.map((owner, partition) => ({ partition, revision, record: { owner, lease: 100, checkpoint: null } }))
const partitions = (chosen) => chosen.map(({ partition }) => partition)

describe("sharing partitions", () => {
  it("takes a lease only after watching it stand still for its whole length", () => {
    const sharing = new Sharing("me", () => 0)
    const choose = (revision, from, to) => partitions(sharing.choose(held(["other"], revision), new Set(), from, to))
    expect([choose(1, 0, 10), choose(1, 109, 500), choose(2, 600, 610), choose(2, 710, 720)]).toEqual([[], [], [], [0]])
  })

  it("takes what is free, and from the richest until nobody has two more", () => {
    const choose = (owners, running) =>
      partitions(new Sharing("me", () => 0).choose(held(owners), new Set(running), 0, 0))
    expect(choose([null, "a", "me"], [])).toEqual([0, 2])
    expect(choose(["a", "a", "a", "b", "b", "b"], [])).toEqual([2, 5])
    expect(choose(["a", "a", "me"], [2])).toEqual([])
  })
})
