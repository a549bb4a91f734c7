const STYLE = `
body { margin: 0; }
main {
  display: inline-flex; align-items: start; gap: 28px; padding: 36px;
  background: linear-gradient(120deg, #f6d9b8, #d9c6dd 55%, #aebfe3);
}
img { border-radius: 10px; box-shadow: 0 10px 30px #0006; }
img + img { margin-top: 36px; }`;

/** Saves one picture of `pages` side by side. A picture of the screen would show them overlapping. */
export async function saveScreenshot(electron, pages, file) {
  let images = '';
  for (const page of pages) {
    const picture = await page.screenshot({ scale: 'css', animations: 'disabled' });
    images += `<img alt="" src="data:image/png;base64,${picture.toString('base64')}">`;
  }
  const [sheet] = await Promise.all([
    electron.waitForEvent('window'),
    electron.evaluate(({ BrowserWindow }) => new BrowserWindow().loadURL('about:blank')),
  ]);
  await sheet.setContent(`<style>${STYLE}</style><main>${images}</main>`);
  await sheet.locator('main').screenshot({ path: file });
}
