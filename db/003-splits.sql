-- The splits that `evaluate` made, so that they can be queried and repeated.

CREATE TABLE split (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL, -- engine, revision, location or given
  counting TEXT NOT NULL, -- violations or any
  seed INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  fingerprint TEXT NOT NULL UNIQUE -- of all the rest, so that making a split again stores nothing
) STRICT;

-- One F_p and one F_v. The lists are JSON arrays of mutant keys.
CREATE TABLE split_configuration (
  split_id INTEGER NOT NULL REFERENCES split ON DELETE CASCADE,
  position INTEGER NOT NULL, -- from 1
  prioritizing_campaign INTEGER NOT NULL REFERENCES campaign ON DELETE CASCADE,
  validation_campaign INTEGER NOT NULL REFERENCES campaign ON DELETE CASCADE,
  prioritizing TEXT NOT NULL,
  validation TEXT NOT NULL,
  duplicates TEXT NOT NULL, -- taken out of F_v
  doubtful TEXT NOT NULL, -- kept in F_v, though they may be duplicates
  PRIMARY KEY (split_id, position)
) STRICT;
CREATE INDEX split_by_prioritizing ON split_configuration (prioritizing_campaign);
CREATE INDEX split_by_validation ON split_configuration (validation_campaign);

-- A split that has lost a campaign cannot be repeated.
CREATE TRIGGER split_is_whole AFTER DELETE ON split_configuration BEGIN
  DELETE FROM split WHERE id = old.split_id;
END;

CREATE VIEW splits AS
SELECT s.id AS split, c.position AS configuration, s.kind, s.counting, s.seed, s.created_at,
  c.prioritizing_campaign, c.validation_campaign AS campaign,
  json_array_length(c.prioritizing) AS prioritizing, json_array_length(c.validation) AS validation,
  json_array_length(c.duplicates) AS duplicates, json_array_length(c.doubtful) AS doubtful
FROM split s JOIN split_configuration c ON c.split_id = s.id;

CREATE VIEW split_mutants AS
SELECT split_id AS split, position AS configuration, 'prioritizing' AS side, prioritizing_campaign AS campaign, m.value AS mutant
FROM split_configuration JOIN json_each(prioritizing) m
UNION ALL
SELECT split_id, position, 'validation', validation_campaign, m.value FROM split_configuration JOIN json_each(validation) m
UNION ALL
SELECT split_id, position, 'duplicate', validation_campaign, m.value FROM split_configuration JOIN json_each(duplicates) m
UNION ALL
SELECT split_id, position, 'doubtful', validation_campaign, m.value FROM split_configuration JOIN json_each(doubtful) m;
