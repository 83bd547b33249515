import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { cleanUp } from './scratch.ts';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const CHROMIUM =
  process.env.CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH.split(delimiter).map((dir) => join(dir, name)))
    .find(existsSync);

/** A page that can reach loopback only. `faults` gathers what its scripts throw, and what its policy blocks. */
export async function openPage() {
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [...QUIET, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  cleanUp(() => browser.close());
  const [page, faults] = [await browser.newPage({ viewport: { width: 1360, height: 820 } }), []];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  return { page, faults };
}

/** The serious findings of axe, in light and in dark. With `SCREENSHOTS` set to a folder, it also keeps a picture of each. */
export async function inspect(page, name) {
  if (!(await page.evaluate('window.axe !== undefined'))) await page.evaluate(axe.source);
  const found = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`), caret: 'initial' });
    const options = { resultTypes: ['violations'], ...(colorScheme === 'dark' && { runOnly: ['color-contrast'] }) };
    const { violations } = await page.evaluate(`axe.run(${JSON.stringify(options)})`);
    for (const { id, impact, nodes } of violations)
      if (['serious', 'critical'].includes(impact)) found.push(`${name}, ${colorScheme}: ${id} at ${nodes[0].html}`);
  }
  return found;
}
