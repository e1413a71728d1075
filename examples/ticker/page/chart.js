// @ts-nocheck: this runs in the browser, and the project is checked without the types of the DOM.

const WIDTH_MS = 120_000

const find = (selector, parent = document) => parent.querySelector(selector)

/** For each symbol, its card and the quotes on it. */
const charts = new Map()

function chartOf(symbol) {
  const known = charts.get(symbol)
  if (known !== undefined) return known
  const chart = { card: document.importNode(find("article", find("template").content), true), quotes: [] }
  find("h2", chart.card).textContent = symbol
  charts.set(symbol, chart)
  find("main").replaceChildren(...[...charts].sort(([a], [b]) => a.localeCompare(b)).map(([, { card }]) => card))
  return chart
}

function show(latest) {
  const chart = chartOf(latest.symbol)
  const from = latest.time - WIDTH_MS
  // After a reconnection the server repeats recent quotes, which take the place of those held.
  const earlier = chart.quotes.filter(({ time }) => time >= from && time < latest.time)
  chart.quotes = [...earlier, latest]

  const prices = chart.quotes.map(({ price }) => price)
  const [low, high] = [Math.min(...prices), Math.max(...prices)]
  const x = ({ time }) => (100 * (time - from)) / WIDTH_MS
  const y = ({ price }) => (high === low ? 50 : (100 * (high - price)) / (high - low))
  const first = earlier[0] ?? latest
  const line = chart.quotes.map((quote) => `${x(quote)},${y(quote)}`).join(" ")
  find("polyline", chart.card).setAttribute("points", line)
  find("polygon", chart.card).setAttribute("points", `${x(first)},100 ${line} 100,100`)

  const change = 100 * (latest.price / first.price - 1)
  const labels = {
    ".price": latest.price.toFixed(2),
    ".change": `${change < 0 ? "▼" : "▲"} ${Math.abs(change).toFixed(2)}%`,
    ".high": high.toFixed(2),
    ".low": low.toFixed(2),
  }
  for (const [selector, text] of Object.entries(labels)) find(selector, chart.card).textContent = text
  showTime(find(".from", chart.card), new Date(from))
  showTime(find(".to", chart.card), new Date(latest.time))
  chart.card.classList.toggle("falling", change < 0)
}

function showTime(element, date) {
  element.dateTime = date.toISOString()
  element.textContent = date.toLocaleTimeString()
}

function setLive(isLive) {
  find("[role=status]").textContent = isLive ? "Live" : "Reconnecting"
  document.body.classList.toggle("live", isLive)
}

const events = new EventSource("/events")
events.addEventListener("open", () => setLive(true))
events.addEventListener("error", () => setLive(false))
events.addEventListener("message", ({ data }) => show(JSON.parse(data)))
