import { Http } from "millrace/io"
import { describe, expect, it } from "vitest"
import { describeUnless } from "../../test/prerequisite.ts"
import { chromiumAbsence, expectRefusal, launch, openBrowser, runFromSource } from "../harness.ts"

describe("ticker", () => {
  it("serves a quote for every third second, and stops on SIGINT with a client connected", async () => {
    const { address, interrupt } = await launch("ticker", "--port", "0")
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/)
    const times = await Http.events(`${address}/events`)
      .map(({ data }) => JSON.parse(data))
      .filter(({ symbol, price }) => symbol === "RYE" && price > 0)
      .map(({ time }) => time)
      .take(10)
      .toArray()
    expect(times).toEqual(Array.from({ length: 10 }, (_, i) => times[0] - (times[0] % 3000) + 3000 * i))
    expect((await fetch(`${address}/nothing`)).status).toBe(404)

    const connected = await fetch(`${address}/events`)
    const { status, stderr } = await interrupt()
    expect(status).toBe(130)
    expect(stderr).toMatch(/^(.*(Reconnecting|Waiting for cleanup).*\n)*$/)
    await expect(connected.text()).rejects.toThrow("terminated")
  })

  it("has --help", async () => {
    expect(await runFromSource("ticker", "--help")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("--symbols"),
    })
  })

  it("refuses a port that can't be", () => expectRefusal("ticker", ["--port", "70000"], "from 0 to 65535"))
  it("refuses a blank symbol", () => expectRefusal("ticker", ["--symbols", "A,,B"], "--symbols must be"))
})

describeUnless(chromiumAbsence, "ticker in a browser", () => {
  it("draws a chart that moves, keeps symbols as text, and says when the server is gone", async () => {
    const hostile = "<img src=x onerror=alert(1)>\n\ndata: &amp;"
    const { address, interrupt } = await launch("ticker", "--port", "0", "--symbols", `${hostile},RYE`)
    const { page, errors } = await openBrowser()
    const opened = Date.now()
    await page.goto(address)

    await page.waitForFunction(() => document.querySelectorAll("polyline")[1]?.points.length > 30)
    expect(await page.locator("h2").allTextContents()).toEqual([hostile, "RYE"])
    expect(await page.getByRole("status").textContent()).toBe("Live")
    await page.waitForFunction((since) => Date.parse(document.querySelector(".to").dateTime) > since, opened)
    expect(errors).toEqual([])

    await interrupt()
    await page.getByText("Reconnecting").waitFor()
  })
})
