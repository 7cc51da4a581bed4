-- Campaigns and their kill matrices. Tables have singular names and may change; query the plural views.

CREATE TABLE campaign (
  id INTEGER PRIMARY KEY AUTOINCREMENT, -- never given out twice, also after a deletion
  subject TEXT NOT NULL,
  engine TEXT NOT NULL,
  sources TEXT NOT NULL,
  revision TEXT NOT NULL,
  origin TEXT NOT NULL, -- 'run', or the format of the imported report
  created_at TEXT NOT NULL,
  scope TEXT NOT NULL, -- full, sample, since or coverage
  complete INTEGER NOT NULL CHECK (complete IN (0, 1)),
  incomplete_reason TEXT,
  fingerprint TEXT -- of a run's plan or an import's content
) STRICT;
CREATE INDEX campaign_by_subject ON campaign (subject, engine, sources);
CREATE INDEX campaign_by_fingerprint ON campaign (fingerprint);

CREATE TABLE relation (
  campaign_id INTEGER NOT NULL REFERENCES campaign ON DELETE CASCADE,
  position INTEGER NOT NULL, -- from 0: its place in mutant.outcomes
  name TEXT NOT NULL,
  time_ms REAL,
  tests TEXT NOT NULL DEFAULT '[]', -- JSON: the imported tests behind it
  fingerprint TEXT, -- of all that its cells depend on, apart from the mutant
  PRIMARY KEY (campaign_id, position),
  UNIQUE (campaign_id, name)
) STRICT;
CREATE INDEX relation_by_fingerprint ON relation (fingerprint) WHERE fingerprint IS NOT NULL;

-- A row a mutant and a letter a cell: a row a cell would make a matrix many times larger and slower to read.
CREATE TABLE mutant (
  campaign_id INTEGER NOT NULL REFERENCES campaign ON DELETE CASCADE,
  position INTEGER NOT NULL,
  key TEXT NOT NULL,
  -- v violated, f failed, c crashed, t timeout, h held, s skipped, u unreached, ? unknown
  outcomes TEXT NOT NULL,
  status TEXT,
  changed INTEGER,
  changed_cells TEXT, -- for runs, a digit a relation: 1 where an output differed. Null until the mutant has run.
  label TEXT,
  file TEXT,
  class_name TEXT,
  method TEXT,
  line INTEGER,
  start_column INTEGER,
  end_line INTEGER,
  end_column INTEGER,
  operator TEXT,
  original TEXT,
  replacement TEXT,
  description TEXT,
  PRIMARY KEY (campaign_id, position)
) STRICT, WITHOUT ROWID;
CREATE UNIQUE INDEX mutant_by_key ON mutant (campaign_id, key);

CREATE TABLE coverage (
  campaign_id INTEGER NOT NULL,
  relation_position INTEGER NOT NULL,
  kind TEXT NOT NULL, -- statement, branch or differential
  caveat TEXT,
  items TEXT NOT NULL, -- JSON: the names of the covered items
  PRIMARY KEY (campaign_id, kind, relation_position),
  FOREIGN KEY (campaign_id, relation_position) REFERENCES relation ON DELETE CASCADE
) STRICT;

-- What a run needs to be resumed and merged.
CREATE TABLE run (
  campaign_id INTEGER PRIMARY KEY REFERENCES campaign ON DELETE CASCADE,
  planned INTEGER NOT NULL, -- mutants over all shards
  shard_count INTEGER NOT NULL,
  fresh INTEGER NOT NULL
) STRICT;
