-- The source files that campaigns mutated, so that a mutant can be shown in its place after the code has moved on.

CREATE TABLE source_text (
  id INTEGER PRIMARY KEY,
  hash TEXT NOT NULL UNIQUE, -- SHA-256 of the text, which is kept once however many campaigns hold it
  text TEXT NOT NULL
) STRICT;

CREATE TABLE source_file (
  campaign_id INTEGER NOT NULL REFERENCES campaign ON DELETE CASCADE,
  file TEXT NOT NULL, -- as in mutant.file
  text_id INTEGER NOT NULL REFERENCES source_text,
  PRIMARY KEY (campaign_id, file)
) STRICT, WITHOUT ROWID;
CREATE INDEX source_file_by_text ON source_file (text_id);

CREATE TRIGGER source_text_is_used AFTER DELETE ON source_file BEGIN
  DELETE FROM source_text WHERE id = old.text_id AND NOT EXISTS (SELECT 1 FROM source_file WHERE text_id = old.text_id);
END;

-- What `explain` needs to open a run's subject again. Paths are relative to the store's folder.
CREATE TABLE launch (
  campaign_id INTEGER PRIMARY KEY REFERENCES campaign ON DELETE CASCADE,
  suite TEXT NOT NULL,
  seed INTEGER NOT NULL,
  mutants TEXT -- the folder of supplied mutants
) STRICT;
