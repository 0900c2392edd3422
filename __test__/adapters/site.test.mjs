import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import test from 'ava'
import { chromium } from 'playwright-core'

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync)
let server
let browser
let baseURL

if (executablePath) {
  test.before(async () => {
    const script = fileURLToPath(new URL('../../examples/site/server.mjs', import.meta.url))
    server = spawn(process.execPath, [script], {
      env: { ...process.env, PORT: '0' },
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    baseURL = /http\S+/.exec(await once(server.stdout, 'data'))[0]
    browser = await chromium.launch({ executablePath })
  })
  test.after.always(async () => {
    server?.kill()
    await browser?.close()
  })
}

function inBrowser(title, run) {
  if (!executablePath) return test.skip(`${title} (needs chromium on the PATH)`, run)
  test.serial(title, async (t) => {
    const page = await browser.newPage({ baseURL, locale: 'en-GB' })
    page.on('pageerror', (error) => t.fail(error.message))
    await run(t, page)
    await page.close()
  })
}

inBrowser('the search swaps a partial in', async (t, page) => {
  await page.goto('/')
  t.is(await page.locator('tr').count(), 3)
  await page.getByLabel('Kind of cloud').fill('cirr')
  await page.getByText('1 sighting', { exact: true }).waitFor()
  t.deepEqual(await page.locator('th').allTextContents(), ['Cirrus'])
  t.is(await page.locator('nav').count(), 1)
})

inBrowser('the form keeps what was typed, and then saves it', async (t, page) => {
  await page.goto('/report')
  t.is(await page.locator('option').count(), 2592)
  await page.getByLabel('Where').selectOption({ label: '60°S 175°E' })
  await page.getByLabel('Note').fill('</textarea><b>low')
  await page.getByRole('button').click()
  t.is(await page.getByRole('alert').textContent(), 'Choose a kind of cloud.')
  await page.getByLabel('Stratus').check()
  await page.getByRole('button').click()
  await page.getByText('4 sightings').waitFor()
  t.regex(await page.locator('tr').first().innerText(), /^Stratus\t60°S 175°E\t.*\t<\/textarea><b>low$/)
})

inBrowser('components mark the current link, and label their fields', async (t, page) => {
  await page.goto('/report')
  t.deepEqual(await page.locator('[aria-current=page]').allTextContents(), ['Report a cloud'])
  t.is(await page.getByRole('group', { name: 'Kind of cloud' }).getByRole('radio').count(), 5)
  t.is(await page.locator('.field.wide').getByLabel('Note').count(), 1)
  t.is(await page.getByRole('alert').count(), 0)
})

inBrowser('the live page is streamed', async (t, page) => {
  const response = await page.goto('/live')
  t.is(response.headers()['transfer-encoding'], 'chunked')
  t.is(await page.locator('tr').count(), 5)
  t.is(await page.getByRole('status').textContent(), 'All stations have answered.')
})

inBrowser('the language stays chosen, in partials too', async (t, page) => {
  await page.goto('/report')
  await page.getByRole('link', { name: 'Français' }).click()
  await page.getByRole('link', { name: 'Carnet de nuages' }).click()
  await page.waitForURL('/')
  await page.getByLabel('Genre de nuage').fill('cirr')
  await page.getByText('1 observation', { exact: true }).waitFor()
  t.true((await page.locator('tr').innerText()).includes('2 mars 2025'))
})
