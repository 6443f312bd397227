// Drives reports in headless Chromium. LR is the path of a built `lr` and CHROMIUM that of the
// browser; screenshots go to SCREENSHOTS if that names a folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { LR = "lr", CHROMIUM, SCREENSHOTS } = process.env;
const folder = mkdtempSync(join(tmpdir(), "lr-report-"));
const browser = await chromium.launch({
  executablePath: CHROMIUM,
  // Chromium cannot use its sandbox as root.
  chromiumSandbox: process.getuid?.() !== 0,
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** @type {(name: string) => string} */
const fixture = (name) =>
  readFileSync(
    new URL(`../../tests/fixtures/${name}`, import.meta.url),
    "utf8",
  );

/**
 * Also fails if the page has an error, or asks for anything but itself.
 * @param {string} name
 * @param {string} grammar
 * @param {string} hash
 * @param {(page: import("playwright-core").Page) => Promise<void>} check
 */
function reportTest(name, grammar, hash, check) {
  test(name, async () => {
    const base = join(folder, name.replaceAll(/\W+/g, "-"));
    writeFileSync(`${base}.lr`, grammar);
    execFileSync(LR, ["report", `${base}.lr`, "--output", `${base}.html`]);
    const url = pathToFileURL(`${base}.html`).href;
    const page = await browser.newPage({ offline: true });
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => {
      if (!request.url().startsWith(url)) faults.push(request.url());
    });
    await page.goto(url + hash);
    await page.locator("main h1").waitFor();
    await check(page);
    if (SCREENSHOTS)
      await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) });
    assert.deepEqual(faults, []);
    await page.close();
  });
}

const verbs = fixture("verbs.lr");

reportTest(
  "a class is drawn, and leads to its rules",
  verbs,
  "",
  async (page) => {
    assert.match(
      await page.innerText("#summary"),
      /^4 entries · 3 classes · 2 rules/,
    );
    await page.getByRole("link", { name: "class 1" }).click();
    await page.locator("svg").waitFor();
    assert.equal(await page.locator(".state").count(), 2);
    assert.deepEqual(await page.locator(".label text").allTextContents(), [
      "past",
      "passive",
    ]);
    await page.locator(".label text").first().click();
    await page.getByRole("heading", { name: "Handed on" }).waitFor();
    assert.match(await page.innerText("main"), /the type, ARG, COMPS, SUBJ/);
    assert.match(await page.innerText("main"), /give\s+gave/);
  },
);

reportTest("search finds an entry by a form", verbs, "", async (page) => {
  await page.fill("#search", "GAVE");
  assert.deepEqual(await page.locator("#results .faint").allTextContents(), [
    "give",
  ]);
  await page.press("#search", "Enter");
  await page.getByRole("button", { name: "gave" }).click();
  assert.match(await page.innerText("#structure"), /FORM\s+past/);
  await page.fill("#search", "xyzzy");
  assert.equal(await page.innerText("#results"), "Nothing matches.");
});

reportTest(
  "structures fold and light up tags",
  verbs,
  "#entry/give",
  async (page) => {
    const features = () => page.locator(".feature").allTextContents();
    await page.getByRole("button", { name: "verb" }).click();
    assert.deepEqual(await features(), ["ARG", "COMPS", "HEAD", "SUBJ"]);
    await page.getByRole("button", { name: "verb" }).click();
    assert.deepEqual(await features(), [
      "ARG",
      "COMPS",
      "HEAD",
      "FORM",
      "SUBJ",
    ]);
    const feature = await page
      .getByText("FORM", { exact: true })
      .last()
      .boundingBox();
    const value = await page.getByText("base", { exact: true }).boundingBox();
    assert.ok(
      value.x > feature.x + feature.width,
      "a value stands beside its feature",
    );
    assert.equal(await page.locator(".lit").count(), 0);
    await page.locator(".tag").last().hover();
    assert.deepEqual(await page.locator(".lit").allTextContents(), [
      "1noun",
      "1",
    ]);
  },
);

const bare = 'type t [ F u ]. type u [ G top ]. entry x "x" := t.';
reportTest("a bare type unfolds", bare, "#entry/x", async (page) => {
  await page.getByRole("button", { name: /^t/ }).click();
  await page.getByRole("button", { name: /^u/ }).click();
  assert.deepEqual(await page.locator(".feature").allTextContents(), [
    "F",
    "G",
  ]);
});

const markup = "</script><img src=x onerror=console.log(1)>";
const hostile = `type t [ F top ]. entry 語 "${markup}" := [ F "${markup}" ].
  rule r := t => t suffix "" -> "${markup}".`;
reportTest(
  "grammar text is never markup",
  hostile,
  "#entry/語",
  async (page) => {
    assert.ok((await page.innerText("h1")).startsWith(markup));
    assert.equal(await page.innerText(".string"), `“${markup}”`);
    await page.getByRole("link", { name: "r", exact: true }).first().click();
    await page.getByRole("heading", { name: "Suffixes" }).waitFor();
    assert.equal(await page.locator(".form").last().innerText(), `-${markup}`);
    assert.equal(await page.locator("img").count(), 0);
  },
);

const entries = Array.from(
  { length: 5000 },
  (_, n) => `entry e${n} "w${n}" := t.`,
);
const long = `entry long "long" := [ L < ${Array(10_000).fill("a").join(", ")} > ].`;
const large = `type a. type t [ L list ]. ${long} ${entries.join("\n")}`;
reportTest(
  "much is shown a part at a time",
  large,
  "#entry/long",
  async (page) => {
    assert.equal(await page.locator("#results li").count(), 100);
    await page.getByRole("button", { name: "4,901 more" }).click();
    assert.equal(await page.locator("#results li").count(), 200);
    assert.equal(await page.locator(".list > span.type").count(), 50);
    await page.getByRole("button", { name: /^list/ }).click();
    assert.equal(await page.locator(".list > span.type").count(), 100);
  },
);

reportTest(
  "a cycle is drawn",
  fixture("endless.lr"),
  "#class/1",
  async (page) => {
    assert.equal(await page.locator(".edge.loop").count(), 1);
    await page.locator(".state").last().click();
    assert.equal(await page.locator(".state").count(), 1);
    await page.getByRole("button", { name: "← q0" }).click();
    assert.equal(await page.locator(".state").count(), 2);
  },
);
