-- Results of `morphrank check`: relations run on the unmutated subject.

CREATE TABLE check_run (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  subject TEXT NOT NULL,
  revision TEXT NOT NULL,
  created_at TEXT NOT NULL
) STRICT;
CREATE INDEX check_run_by_subject ON check_run (subject);

CREATE TABLE check_result (
  check_id INTEGER NOT NULL REFERENCES check_run ON DELETE CASCADE,
  relation TEXT NOT NULL,
  sources TEXT NOT NULL,
  outcome TEXT NOT NULL,
  time_ms REAL NOT NULL,
  PRIMARY KEY (check_id, relation, sources)
) STRICT;
