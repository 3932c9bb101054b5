const forbid = (name, from, to) => ({ name, severity: "error", from: { path: from }, to });

export default {
  forbidden: [
    {
      name: "no-cycles",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
    forbid("core-stands-alone", "^core/", {
      path: "^(data|src-main|src-renderer)/|node_modules/(vue|better-sqlite3|electron)/",
    }),
    forbid("no-node-in-core-or-page", "^(core|src-renderer)/", { dependencyTypes: ["core"] }),
    forbid("data-knows-no-host", "^data/", { path: "^(src-main|src-renderer)/" }),
    forbid("hosts-know-no-page", "^src-main/", { path: "^src-renderer/" }),
    forbid("page-takes-only-the-contract", "^src-renderer/", {
      path: "^(data|src-main)/",
      pathNot: "^src-main/service/(contract|commands)\\.ts$",
    }),
    forbid("page-computes-no-result", "^src-renderer/", {
      path: "^core/(kernel|random|estimation|skew|collocation|simulation|joint|long-run|sampling)/|^core/analyses/registry",
      pathNot: "/(spec|sweep)\\.ts$",
    }),
    forbid("electron-only-in-the-shell", "^src-main/(?!desktop/)", { path: "node_modules/electron/" }),
    forbid("library-loads-no-sqlite", "^src-main/library\\.ts$", {
      path: "better-sqlite3|^data/workspace/",
      reachable: true,
    }),
  ],
  options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
};
