import type { WebContents, WebPreferences } from "electron";

export function webPreferences(preload: string): WebPreferences {
  return {
    preload,
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webviewTag: false,
    spellcheck: false,
  };
}

/** Keeps the window on the page's own origin, with no new windows and no device permissions. */
export function confine(
  contents: Pick<WebContents, "on" | "setWindowOpenHandler" | "session">,
  pageUrl: () => string | undefined,
): void {
  const stayHome = (event: { url: string; preventDefault(): void }): void => {
    const home = URL.parse(pageUrl() ?? "")?.origin;
    if (home === undefined || URL.parse(event.url)?.origin !== home) event.preventDefault();
  };
  contents.on("will-navigate", stayHome);
  contents.on("will-redirect", stayHome);
  contents.setWindowOpenHandler(() => ({ action: "deny" }));
  contents.session.setPermissionRequestHandler((_, __, answer) => answer(false));
  contents.session.setPermissionCheckHandler(() => false);
}
