import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { programFor } from './programs.js';

export const CHROMIUM = programFor(
  'the browser tests',
  'chromium',
  'chromium-browser',
  'google-chrome',
);

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
}

/** What a browser shows of a page, which must load nothing and draw no complaint. */
export async function viewPage(file) {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const [requests, errors] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('console', (message) => errors.push(message.text()));
    await page.goto(pathToFileURL(file).href);
    expect([requests.length, errors]).toEqual([1, []]);
    return await page.evaluate(() => ({
      text: document.body.textContent,
      charts: [...document.querySelectorAll('svg')].filter(
        (svg) => svg.getBoundingClientRect().width > 300,
      ).length,
      foreign: document.querySelectorAll('img, script').length,
    }));
  } finally {
    await browser.close();
  }
}
