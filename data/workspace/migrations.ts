/** Entry n takes a workspace from format n to n + 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE datasets (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     file_name TEXT NOT NULL,
     sha256 TEXT NOT NULL,
     revision INTEGER NOT NULL DEFAULT 1, -- rises each time the file is read another way
     asked TEXT NOT NULL,                 -- JSON: the reading options that the user set
     summary TEXT NOT NULL,               -- JSON: as "driftlab inspect --json" prints it
     sketch TEXT NOT NULL,                -- JSON: a thinned picture of the data
     layout TEXT NOT NULL,                -- JSON: the dataset, with {"array": position} for each array
     created_at TEXT NOT NULL
   ) STRICT;
   CREATE TABLE dataset_files (
     dataset_id INTEGER PRIMARY KEY REFERENCES datasets ON DELETE CASCADE,
     bytes BLOB NOT NULL                  -- the original file
   ) STRICT;
   CREATE TABLE dataset_arrays (
     dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
     position INTEGER NOT NULL,
     bytes BLOB NOT NULL,                 -- little-endian doubles
     PRIMARY KEY (dataset_id, position)
   ) STRICT;
   CREATE TABLE analyses (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     dataset_id INTEGER REFERENCES datasets ON DELETE CASCADE,
     spec TEXT NOT NULL,                  -- JSON: the options as they stand, valid or not
     created_at TEXT NOT NULL
   ) STRICT;
   CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     analysis_id INTEGER NOT NULL REFERENCES analyses ON DELETE CASCADE,
     dataset_revision INTEGER,
     spec TEXT NOT NULL,                  -- JSON: the options that were run
     created_at TEXT NOT NULL,
     result TEXT NOT NULL                 -- JSON: driftlab-result/1
   ) STRICT;
   CREATE INDEX runs_by_analysis ON runs (analysis_id, id);`,
  `ALTER TABLE datasets ADD note TEXT NOT NULL DEFAULT '';
   ALTER TABLE datasets ADD position INTEGER; -- in the list, where it is not the id
   ALTER TABLE datasets ADD deleted_at TEXT;  -- a deleted row stays for as long as that can be undone
   ALTER TABLE analyses ADD note TEXT NOT NULL DEFAULT '';
   ALTER TABLE analyses ADD position INTEGER;
   ALTER TABLE analyses ADD deleted_at TEXT;
   ALTER TABLE analyses ADD runner INTEGER;   -- the process that began a run and has not ended it
   CREATE TABLE run_summaries (               -- apart from the results, which are too large to list
     id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
     title TEXT,
     estimates TEXT,                          -- JSON: those of the result
     data_date TEXT,
     deleted_at TEXT
   ) STRICT;
   INSERT INTO run_summaries (id, title, estimates) SELECT id, result ->> 'title', result -> 'estimates' FROM runs;
   CREATE TABLE earlier_files (               -- what a refresh replaced, which old runs were made from
     dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
     sha256 TEXT NOT NULL,
     file_name TEXT NOT NULL,
     bytes BLOB NOT NULL,
     PRIMARY KEY (dataset_id, sha256)
   ) STRICT;`,
];

export const WORKSPACE_FORMAT: number = MIGRATIONS.length;
