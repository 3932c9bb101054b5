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

/** Keeps the window on the page's own origin, with no new windows and no permission but to write to the clipboard. */
export function confine(
  contents: Pick<WebContents, "on" | "setWindowOpenHandler" | "session">,
  pageUrl: () => string | undefined,
): void {
  const isHome = (url: string): boolean => {
    const home = URL.parse(pageUrl() ?? "")?.origin;
    return home !== undefined && URL.parse(url)?.origin === home;
  };
  const stayHome = (event: { url: string; preventDefault(): void }): unknown =>
    isHome(event.url) || event.preventDefault();
  const allows = (permission: string, url: string): boolean =>
    permission === "clipboard-sanitized-write" && isHome(url);
  contents.on("will-navigate", stayHome);
  contents.on("will-redirect", stayHome);
  contents.setWindowOpenHandler(() => ({ action: "deny" }));
  contents.session.setPermissionRequestHandler((_, permission, answer, { requestingUrl }) =>
    answer(allows(permission, requestingUrl)),
  );
  contents.session.setPermissionCheckHandler((_, permission, origin) => allows(permission, origin));
}
