const forbid = (name, from, to) => ({ name, severity: "error", from: { path: from }, to });

/** Each imports only from those before it. */
const LAYERS = [
  ...["base", "numerics", "datasets", "models", "engines", "presentation", "analyses"].map((name) => `core/${name}`),
  ...["data", "src-main", "src-renderer"],
];

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, i) =>
      forbid("layers", `^${layer}/`, { path: `^(${LAYERS.slice(i + 1).join("|")})/` }),
    ),
    forbid("no-cycles", "", { circular: true }),
    { ...forbid("no-folder-cycles", "", { circular: true }), scope: "folder" },
    // The rule above does not see a cycle between a folder and one inside it, so imports may only go down.
    ...[1, 2, 3, 4].map((depth) =>
      forbid("no-import-from-above", `^(${"[^/]+/".repeat(depth)})[^/]+/`, { path: "^$1[^/]+$" }),
    ),
    forbid("no-sibling-analysis", "^([^/]+/analyses/)([^/]+/)", { path: "^$1", pathNot: "^$1$2" }),
    forbid("engines-share-only-simulation", "^core/engines/([^/]+)/", {
      path: "^core/engines/",
      pathNot: "^core/engines/($1|simulation)/",
    }),
    forbid("presentation-knows-no-model", "^core/presentation/", { path: "^core/(models|engines)/" }),
    forbid("nothing-imports-the-command-line", "^src-main/(?!cli/)", { path: "^src-main/cli/" }),
    forbid("no-host-in-core", "^core/", { path: "node_modules/(vue|better-sqlite3|electron)/" }),
    forbid("no-node-in-core-or-page", "^(core|src-renderer)/", { dependencyTypes: ["core"] }),
    forbid("electron-only-in-the-shell", "^src-main/(?!desktop/)", { path: "node_modules/electron/" }),
    forbid("page-takes-only-the-contract", "^src-renderer/", {
      path: "^(data|src-main)/",
      pathNot: "^src-main/service/(contract|commands)\\.ts$",
    }),
    forbid("page-computes-no-result", "^src-renderer/main\\.ts$|^src-renderer/analyses/[^/]+/view\\.ts$", {
      path: "^core/numerics/kernel/|^core/.*/run\\.ts$",
      reachable: true,
    }),
    forbid("library-loads-no-sqlite", "^src-main/library\\.ts$", {
      path: "better-sqlite3|^data/workspace/",
      reachable: true,
    }),
  ],
  options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
};
