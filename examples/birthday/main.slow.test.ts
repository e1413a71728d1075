import { describe, expect, it } from "vitest"
import { describeUnless } from "../../test/prerequisite.ts"
import { Sandbox } from "../../test/sandbox.ts"
import { chromiumAbsence, expectRefusal, launch, openBrowser, run, runFromSource } from "../harness.ts"

const sandbox = new Sandbox()
const hostile = `"><img src=x onerror=alert(1)> &amp; '</td>`
const file = sandbox.write("people.tsv", `Leap  Day\t2/29/1952\n${hostile}\t3/2\n`)

describe("birthday", () => {
  it("with no arguments, lists what is coming up", async () => {
    const stdout = expect.stringMatching(/^(\d{4}-\d\d-\d\d {2}.+: \d+ \w+\n)+$/)
    expect(await runFromSource("birthday")).toEqual({ status: 0, stdout, stderr: "" })
  })

  it("obeys each flag of upcoming", async () => {
    const flags = ["--file", file, "--date", "2023-01-01", "--days", "200", "--periods", "yd", "--query", " leap DAY"]
    const { stdout } = await run("birthday", "upcoming", ...flags)
    expect(stdout).toBe("2023-03-01  Leap Day: 71 years\n2023-05-07  Leap Day: 26000 days\n")
  })

  it("stops quietly when its reader leaves", async () => {
    const { leave } = await launch("birthday", "--days", "1e6")
    expect(await leave()).toEqual({ status: 0, stderr: "" })
  })

  it("has --help", async () => {
    expect(await run("birthday", "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--periods") })
  })

  it.each([
    ["an unknown flag", ["--dayz", "3"], "--dayz"],
    ["too many days", ["--days", "1e20"], "--days must be a whole number from 0 to 1e6"],
    ["a missing file", ["--file", sandbox.path("absent.tsv")], "no such file"],
    ["a bad line", ["serve", "--file", sandbox.write("bad.tsv", "A\t2/30")], "bad.tsv, line 1"],
  ])("refuses %s", (_, args, cause) => expectRefusal("birthday", args, cause))

  it("serves at most 100 rows, refuses bad requests and a busy port, and stops on SIGINT", async () => {
    const { address, interrupt } = await launch("birthday", "serve", "--file", file, "--port", "0")
    const get = async (path, init) => {
      const response = await fetch(address + path, { redirect: "manual", ...init })
      return { status: response.status, location: response.headers.get("location"), body: await response.text() }
    }
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/)
    expect(await get("/")).toMatchObject({ status: 302, location: "/home" })
    expect((await get("/home?date=&days=&p=&q=")).status).toBe(200)

    const { body } = await get("/home?days=1000000")
    expect(body.match(/<td class="date">/g)).toHaveLength(100)
    expect(body).toContain("Only the first 100")

    for (const [query, cause] of [
      ["days=1e99", "days must be"],
      ["days=-1", "days must be"],
      ["date=2023-02-29", "date must be"],
      ["p=yx", "periods must be"],
    ]) {
      expect(await get(`/home?${query}`)).toMatchObject({ status: 400, body: expect.stringContaining(cause) })
    }
    expect((await get("//")).status).toBe(404)
    expect((await get("/home", { method: "POST" })).status).toBe(405)

    await expectRefusal("birthday", ["serve", "--port", new URL(address).port], "is in use")
    expect(await interrupt()).toMatchObject({
      status: 130,
      stderr: expect.stringMatching(/^(.*Waiting for cleanup.*\n)?$/),
    })
  })
})

describeUnless(chromiumAbsence, "birthday in a browser", () => {
  it("shows today in italics, searches, and keeps names and queries as text", async () => {
    const { address } = await launch("birthday", "serve", "--file", file, "--port", "0")
    const { page, errors } = await openBrowser()
    const cells = () => page.locator("td").allInnerTexts()
    const submit = async (query) => {
      await page.getByLabel("Name").fill(query)
      await page.getByRole("button").click()
      await page.waitForURL((url) => url.searchParams.get("q") === query)
    }

    await page.goto(`${address}/?date=2023-03-01`)
    expect(await cells()).toEqual(["2023-03-01 Wed", "Leap Day", "71 years", "2023-03-02 Thu", hostile, "birthday"])
    const styles = await page
      .locator("tbody tr")
      .evaluateAll((rows) => rows.map((row) => getComputedStyle(row).fontStyle))
    expect(styles).toEqual(["italic", "normal"])

    await submit(hostile)
    expect(await cells()).toEqual(["2023-03-02 Thu", hostile, "birthday"])
    expect(await page.getByLabel("Name").inputValue()).toBe(hostile)

    await page.goto(`${address}/search?date=2023-05-07`)
    expect(await cells()).toContain(hostile)
    await submit("LEAP   day")
    expect(await cells()).toEqual(["Leap Day", "1952-02-29", "71", "854", "3714", "26000"])
    expect(errors).toEqual([])

    await page.goto(`${address}/home?date=${encodeURIComponent("<img src=x>")}`)
    expect(await page.getByRole("alert").innerText()).toContain("<img src=x>")
  })
})
