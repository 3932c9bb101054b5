// What the shell and the service's process say to each other.
export type ToService =
  /** After a crash, `url` is the old address, so that the page can reconnect without reloading. */
  | { readonly type: "start"; readonly workspace: string; readonly url?: string }
  | { readonly type: "open" | "preview"; readonly path: string };

export type FromService =
  | { readonly type: "ready"; readonly url: string }
  /** The page has opened another workspace. */
  | { readonly type: "switched"; readonly workspace: string }
  | { readonly type: "refused" | "failed"; readonly message: string };
